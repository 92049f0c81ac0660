// Runs before each test file. Test files share a process, and helper modules register hooks such as afterAll when
// they are evaluated, so each file needs its own instances. Built packages and libraries stay loaded.
import { vi } from 'vitest';

vi.resetModules();
