import { readFileSync } from 'node:fs'
import Papa from 'papaparse'
import { beforeAll, expect, test } from 'vitest'
import { firmquote } from '../support/program'
import { scratchFolders } from '../support/scratch'
import { importInto, select } from '../support/store'
import { CALL, OTHER_CLASS, PUT, quote, sell, smallDay, tape } from '../support/tapes'

const folder = scratchFolders()()
const run = (command: string) => firmquote(folder.root, ...command.split(' '), '--db', 'store.db')
const csv = async (command: string) =>
  Papa.parse<Record<string, string>>((await run(`export ${command}`)).stdout, { header: true, skipEmptyLines: true })
    .data

// The later day is run 1, so that time order is not the order of the runs.
beforeAll(async () => {
  const oneSidedAndWide = [
    { ...quote('2008-10-07 10:00', 'MAKER', OTHER_CLASS), ask: '9.00' },
    { ...quote('2008-10-07 10:01', 'MAKER', OTHER_CLASS), bid_size: 0 },
    { ...sell('2008-10-07 10:02', '"=1+1, ""é"""', OTHER_CLASS, 1), price: '2.51' },
  ]
  await importInto(folder, { 'later.csv': tape(...smallDay('2008-10-07'), ...oneSidedAndWide) })
  await importInto(folder, { 'day.csv': tape(...smallDay()) }, { set: { slow_requote: '30' } })
})

test.concurrent.for([
  [
    'fills',
    'time,symbol,participant,side,qty,price,order_id,source',
    `2008-10-06 09:31:00.250000000,${CALL},SPEC,buy,60,2.5,,quote`,
  ],
  [
    'engagements',
    'time,participant,class,issue_percent,gross_contracts,net_contracts,late_contracts,quotes_removed',
    '2008-10-06 09:31:01.000000000,SPEC,ZQX,100,100,100,0,',
  ],
  // The bid was hit, so the offer of 2.65 stays and the bid goes to the legal width of 0.40 below it.
  [
    'generated-quotes',
    'time,participant,symbol,bid,ask,size,cause,ended_at',
    `2008-10-06 09:31:01.000000000,SPEC,${CALL},2.25,2.65,1,exhausted,`,
  ],
  [
    'decisions',
    'time,symbol,bid,bid_size,ask,ask_size,outcome,reason',
    `2008-10-06 09:30:01.000000000,${CALL},2.5,100,2.65,100,sent,price`,
  ],
  [
    'order-events',
    'time,order_id,symbol,event,qty,price,reason',
    `2008-10-06 09:31:00.250000000,007,${CALL},accepted,60,2.5,`,
  ],
  // SPEC never quotes again, which is slow after its engagement.
  ['alerts', 'time,kind,rule,participant,symbol,status,detail', '2008-10-06 09:31:01.000000000,slow-requote,'],
])('%s has its columns, in time order, as its view has them', async ([table, columns, first], { expect }) => {
  const { status, stdout, stderr } = await run(`export ${table}`)
  const [header, ...rows] = stdout.trimEnd().split('\n')
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' })
  expect(header!.slice(0, columns!.length + 1)).toBe(`${columns},`)
  expect(rows[0]!.slice(0, first!.length)).toBe(first)
  expect(rows.map((row) => row.split(',')[0])).toEqual(
    select(folder, `SELECT time FROM ${table!.replace('-', '_')} ORDER BY time`).flat(),
  )
})

test.concurrent.for([
  ['--run 1 --participant MAKER', '7:10'],
  [`--symbol ${CALL} --from 09:31:01`, '6:40 7:40'],
  ['--symbol ywv --to 2008-10-06', '6:10'],
  ['--from 2008-10-06T09:32 --to 2008-10-07T13:31:00.25Z', '6:10 7:60'],
  ['--where price=2.50 --where qty=10 --where qty=60', '6:60 6:10 7:60 7:10'],
])("makers' fills, filtered by %j", async ([filter, daysAndSizes], { expect }) => {
  const rows = await csv(`fills --where source=quote ${filter}`.trim())
  expect(rows.map(({ time, qty }) => `${time![9]}:${qty}`).join(' ')).toBe(daysAndSizes)
})

test('decisions come in the order that they were made, and an absent side has no price', async () => {
  const rows = await csv('decisions --run 1')
  expect(rows.slice(0, 5).map(({ symbol }) => symbol)).toEqual([CALL, PUT, OTHER_CLASS, OTHER_CLASS, CALL])
  expect(rows[3]).toMatchObject({ bid_size: '110', outcome: 'suppressed', reason: 'small-increase' })
  expect(rows.at(-1)).toMatchObject({ bid: '', bid_size: '0', ask: '2.65' })
})

test("a user's text stays text: guarded in CSV, and exact in JSON", async () => {
  expect(await csv('order-events --where event=rejected')).toMatchObject([{ order_id: `'=1+1, "é"` }])
  const { stdout } = await run('export order-events --where event=rejected --format json')
  expect(JSON.parse(stdout)).toMatchObject([
    { order_id: '=1+1, "é"', qty: 1, price: 2.51, stop_price: null, file: 'later.csv', line: 12 },
  ])
})

test('a file takes its format from its ending, and no rows are an empty list', async () => {
  expect(await run('export alerts --participant NOBODY --out none.JSON')).toEqual({
    status: 0,
    stdout: '',
    stderr: 'Wrote 0 rows to none.JSON.\n',
  })
  expect(JSON.parse(readFileSync(folder.path('none.JSON'), 'utf8'))).toEqual([])
})

test('book prints a series as it stood', async () => {
  const lines = async (moment: string) => (await run(`book ${CALL} ${moment}`)).stdout.replace(/ +/g, ' ').split('\n')
  expect(await lines('--at 09:31:00.25')).toEqual([
    `${CALL}, run 2: open, step 2, as of 2008-10-06 09:31:00.250000000`,
    'offer 2.65 100 SPEC 100 (quote)',
    '-'.repeat(24),
    'bid 2.50 40 SPEC 40 (quote)',
    '',
  ])
  expect(await lines('--run 1 --step 3')).toContain('bid 2.25 1 SPEC 1 (generated)')
})

test('a shortfall is in each span that it overlaps', async () => {
  // SPEC is out from its engagement at 09:31:01 until the tape ends at 09:32:00.
  const during = await csv('shortfalls --run 2 --from 09:31:30 --to 09:31:40')
  expect(during.map(({ participant, time }) => `${participant} ${time}`)).toEqual([
    'SPEC 2008-10-06 09:31:01.000000000',
  ])
  expect(await csv('shortfalls --run 2 --from 09:33')).toEqual([])
})
