import Papa from 'papaparse'
import { beforeAll, expect, test } from 'vitest'
import { firmquote } from '../support/program'
import { scratchFolders } from '../support/scratch'
import { importInto } from '../support/store'
import { CALL, quote, sell, tape } from '../support/tapes'

const folder = scratchFolders()()
const run = (command: string, db = 'store.db') => firmquote(folder.root, ...command.split(' '), '--db', db)
const csv = async (command: string) =>
  Papa.parse<Record<string, string>>((await run(`export ${command}`)).stdout, { header: true, skipEmptyLines: true })
    .data

// BROKER buys 100 from each of a stranger, its own Sponsored Participant, a firm that is later disclosed, and ARCA.
beforeAll(async () => {
  const member = (participant, terms = {}) => ({ event: 'member', participant, flags: 'routing-agreement', ...terms })
  const order = (participant, side, qty) => ({
    ...{ event: 'order', symbol: 'ZEN', price: '20.00', order_id: `${participant}-1` },
    ...{ participant, side, qty },
  })
  const rows = [
    ...['BROKER', 'STRANGER', 'FAILED'].map((name) => member(name)),
    member('CLIENT', { sponsor: 'BROKER' }),
    { event: 'away', venue: 'ARCA', symbol: 'ZEN', bid: '19.90', bid_size: 100, ask: '20.00', ask_size: 100 },
    ...['STRANGER', 'CLIENT', 'FAILED'].map((name) => order(name, 'sell', 100)),
    order('BROKER', 'buy', 450),
    { event: 'review', execution: 1, participant: 'BROKER' },
    { event: 'ruling', execution: 1, outcome: 'modified', price: '19.95' },
    { event: 'appeal', execution: 1, participant: 'STRANGER' },
    { event: 'ruling', execution: 1, outcome: 'void' },
    member('FAILED', { flags: 'disclosed' }),
    quote('', 'SPEC', CALL),
    sell('', 'C', CALL, 5),
  ]
  await importInto(folder, {
    'xle.csv': tape(...rows.map((row, at) => ({ ...row, time: `2008-10-06 10:${10 + at}` }))),
  })
})

const EVERY_SIDE = ['STRANGER STRANGER-1', 'CLIENT CLIENT-1', 'FAILED FAILED-1', ' ', 'SPEC ']
const contras = (rows) => rows.map(({ contra, contra_order_id }) => `${contra} ${contra_order_id}`)

test.concurrent("Rule 189: a participant's report hides a stranger on XLE, and only that", async () => {
  const rows = await csv('fills --participant BROKER')
  expect(contras(rows)).toEqual(EVERY_SIDE.with(0, ' '))
  expect(JSON.stringify(rows)).not.toContain('STRANGER')
})

test.concurrent('Rule 189: a filter finds only what the report shows', async () => {
  const found = async (where: string) => contras(await csv(`fills --participant BROKER --where ${where}`))
  expect(await found('contra=STRANGER --where contra=CLIENT')).toEqual(['CLIENT CLIENT-1'])
  expect(await found('contra_order_id=STRANGER-1')).toEqual([])
})

test.concurrent('disclosure works one way', async () => {
  expect(contras(await csv('fills --participant FAILED'))).toEqual([' '])
})

test.concurrent('--regulatory shows the other side, with the ruling and the routed fill marked', async () => {
  const rows = await csv('fills --participant BROKER --regulatory')
  expect(contras(rows)).toEqual(EVERY_SIDE)
  expect(rows[0]).toMatchObject({ anonymous: '1', ruling: 'void', qty: '100', price: '20' })
  expect(rows[3]).toMatchObject({ venue: 'ARCA', simulated: '1', ruling: '', qty: '100' })
})

test.concurrent('rulings has each step of a review', async () => {
  expect(
    (await csv('rulings --symbol ZEN')).map(({ stage, outcome, new_price }) => [stage, outcome, new_price]),
  ).toEqual([
    ['requested', '', ''],
    ['ruled', 'modified', '19.95'],
    ['appealed', '', ''],
    ['final', 'void', ''],
  ])
})

test.concurrent('a store with stocks and rulings verifies', async () => {
  expect((await run('verify')).status).toBe(0)
})

test.concurrent(
  'a renamed LOBSTER file is imported with --symbol and --date, and its stored book is printed',
  async () => {
    folder.write('flow.csv', '34200,1,11,100,200100,1\n34201,1,12,30,200100,1\n34202,4,11,60,200100,1\n')
    expect(await run('import flow.csv', 'feed.db')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--symbol'),
    })
    expect((await run('import flow.csv --symbol zen --date 2012-06-21', 'feed.db')).status).toBe(0)
    expect((await run('book ZEN --at 09:30:01', 'feed.db')).stdout).toMatch(/bid +20\.01 +130 /)
    expect((await run('book ZEN', 'feed.db')).stdout).toMatch(/bid +20\.01 +70 /)
  },
)
