import type { Format } from '../domain/tables'
import type { TypedColumn } from '../store/queries/report-facts'
import { type TrendSubject, trendsBy } from '../store/queries/trends'
import type { Store } from '../store/store'
import { writeOutput } from './output'
import { WRITERS } from './table-formats'

const MEASURES = ['engagements', 'contracts', 'alerts', 'generated_quotes']

/** Writes one row for each day and name, with every measure, and returns how many there were. */
export async function exportTrends(
  store: Store,
  by: TrendSubject,
  format: Format,
  path: string | undefined,
): Promise<number> {
  store.freeze()
  const columns: TypedColumn[] = [
    ...['date', by].map((name) => ({ name, type: 'text' as const })),
    ...MEASURES.map((name) => ({ name, type: 'integer' as const })),
  ]
  const rows = trendsBy(store, by).points.map(({ date, name, engagements, contracts, alerts, generatedQuotes }) => [
    date,
    name,
    engagements,
    contracts,
    alerts,
    generatedQuotes,
  ])
  const sheet = { name: 'trends', columns, batches: rows.length > 0 ? [rows] : [] }
  await writeOutput(path, (write) => WRITERS[format](sheet, write))
  return rows.length
}
