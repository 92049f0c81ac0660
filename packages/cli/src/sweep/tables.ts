import type { Sweep, SweepRate } from '@eigenfracture/report';
import { formatDuration, formatNumber } from '../terminal/format.js';
import { formatTable } from '../terminal/table.js';

export function sweepTable({ variables, rows }: Omit<Sweep, 'title'>): string {
  return formatTable(
    [...variables, 'status', 'peak force', 'at displacement', 'dissipated', 'time'],
    rows.map(({ values, status, peakForce, peakDisplacement, dissipated, seconds }) => [
      ...values.map(String),
      status,
      ...[peakForce, peakDisplacement, dissipated],
      seconds === undefined ? '-' : formatDuration(seconds),
    ]),
  );
}

export function rateTable(rates: readonly SweepRate[]): string {
  return formatTable(
    ['runs', 'quantity', 'rate in h', 'limit', 'interval', 'note'],
    rates.map(({ series, quantity, rate, limit, low, high, note }) => [
      series || 'all',
      quantity,
      rate === undefined ? '-' : formatNumber(rate, 3),
      limit,
      low === undefined || high === undefined ? '-' : `${formatNumber(low)} to ${formatNumber(high)}`,
      note,
    ]),
  );
}
