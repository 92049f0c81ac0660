// npm run check:changesets
import { assertChangesetsExist } from '../release/changesets.ts';

await assertChangesetsExist();
console.log('Every changed package has a changeset.');
