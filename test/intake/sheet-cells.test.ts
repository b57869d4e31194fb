import { describe, expect, test } from 'vitest'
import { ask } from '../reports/support'
import { scratchFolders } from '../support/scratch'
import { importInto, select } from '../support/store'
import { CALL } from '../support/tapes'
import { type Cell, number, workbook } from './packing'
import { read } from './read'

const scratch = scratchFolders()
const ORDER = {
  ...{ time: '2008-10-06 10:00:00', event: 'order', symbol: 'ZEN', order_id: 'A' },
  ...{ participant: 'P', side: 'buy', qty: '100', price: '10' },
}
const book = (cells: Record<string, Cell>, properties?: string) => {
  const row = { ...ORDER, ...cells }
  return workbook({ Tape: [Object.keys(row), Object.values(row)] }, properties)
}
const UNSAVED: Cell = ['', '<f>1+1</f><v/>']
const NOT_AVAILABLE: Cell = ['t="e"', '<f>NA()</f><v>#N/A</v>']

describe('a cell with no value', () => {
  test.each<Cell[]>([[UNSAVED], [['', '<f>1+1</f>']], [['t="str"', '<f t="shared" si="0"/>']]])(
    'is unreadable if it is a formula (%j)',
    async (price) => {
      await expect(read(book({ price }))).rejects.toThrow(
        /line 2, column price: cell H2 is a formula that was saved without its value.*save it again/,
      )
    },
  )

  test('is empty if its formula gave the empty text, and no matter if it is not read', async () => {
    const { events } = await read(book({ price: ['t="str"', '<f>""</f><v></v>'], memo: UNSAVED, bid: NOT_AVAILABLE }))
    expect(events).toMatchObject([{ orderId: 'A', price: undefined }])
  })

  test.each(['price', 'participant', 'order_id'])('is unreadable if it is an error, in %s', async (column) => {
    await expect(read(book({ [column]: NOT_AVAILABLE }))).rejects.toThrow(
      `line 2, column ${column}: "#N/A" is a spreadsheet's error`,
    )
  })

  test('is no maker in a quote that was saved as CSV', async () => {
    const text = `time,event,participant,symbol,bid,bid_size,ask,ask_size\n${ORDER.time},quote,#REF!,${CALL},1,1,2,1\n`
    await expect(read(text)).rejects.toThrow('column participant: "#REF!"')
  })

  test('is refused in the header, where it would hide a whole column', async () => {
    const header = [...Object.keys(ORDER).slice(0, -1), UNSAVED]
    await expect(read(workbook({ Tape: [header, Object.values(ORDER)] }))).rejects.toThrow('cell H1 is a formula')
  })

  test('may be given a meaning by a mapping', async () => {
    const fields = Object.fromEntries(Object.keys(ORDER).map((column) => [column, { column }]))
    const mapping = { name: 'own', fields: { ...fields, price: { column: 'price', values: { '#N/A': '' } } } }
    const { events } = await read(book({ price: NOT_AVAILABLE }), { mappings: [mapping] })
    expect(events).toMatchObject([{ orderId: 'A', price: undefined }])
  })
})

// From 1904, 2008-10-06 is day 38265 and 2009-01-17 is day 38368.
test('in a 1904 workbook, a plain number is a serial of that system where a time or a date is due', async () => {
  const folder = scratch()
  const series = { symbol: 'ZQX', expiry: number('38368'), right: 'C', strike: '25' }
  const content = book({ time: number('38265.5'), order_id: number('38265'), ...series }, 'date1904="1"')
  await importInto(folder, { 'day.xlsx': content })
  expect(select(folder, "SELECT time, symbol, order_id FROM order_events WHERE event = 'accepted'")).toEqual([
    ['2008-10-06 12:00:00.000000000', CALL, '38265'],
  ])
  expect((await ask(folder, 'job', 'verify', { replay: true })).faults).toEqual([])
})
