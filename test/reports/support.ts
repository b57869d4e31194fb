import { readFileSync } from 'node:fs'
import { parquetReadObjects } from 'hyparquet'
import readWorkbook from 'read-excel-file/node'
import { dispatch } from '../../src-main/api/dispatch'
import { Store } from '../../src-main/store/store'
import type { Folder } from '../support/scratch'

/** Runs a job or a query on a store of the folder, as a host would. A handle is a name in the folder. */
export async function ask(folder: Folder, kind: 'job' | 'query', name: string, input: object, db = 'store.db') {
  const store = Store.open(folder.path(db))
  try {
    const reply = await dispatch(kind, name, input, {
      storePath: store.path,
      preferencesPath: folder.write('preferences.json', '{"reviewer":"Desk 4"}'),
      wantsSample: false,
      store: () => store,
      report: () => undefined,
      file: (handle) => ({ path: folder.path(handle), name: handle }),
    })
    if (!reply.ok) throw new Error(reply.failure.message)
    return reply.value
  } finally {
    store.close()
  }
}

export async function sheetsOf(path: string) {
  return Object.fromEntries((await readWorkbook(path)).map(({ sheet, data }) => [sheet, data]))
}

export function records(rows: unknown[][] = []) {
  return rows.slice(1).map((row) => Object.fromEntries(rows[0]!.map((title, at) => [String(title), row[at]])))
}

export function parquetRows(path: string) {
  return parquetReadObjects({
    file: new Uint8Array(readFileSync(path)).buffer,
    parsers: { timestampFromNanoseconds: (nanos: bigint) => nanos } as never,
  })
}
