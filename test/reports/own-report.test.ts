import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { scratchFolders } from '../support/scratch'
import { importInto } from '../support/store'
import { tape } from '../support/tapes'
import { ask } from './support'

const scratch = scratchFolders()

test("Rule 189: no filter, search or sort of the API's export tells who the other side was", async () => {
  const folder = scratch()
  const order = (participant: string, side: string, qty: number) => ({
    ...{ time: '2008-10-06 10:00:00', event: 'order', symbol: 'ZEN', price: 20 },
    ...{ participant, side, qty, order_id: `${participant}-1` },
  })
  const sellers = [order('MIKE', 'sell', 100), order('ZULU', 'sell', 200), order('ALFA', 'sell', 300)]
  await importInto(folder, { 'day.csv': tape(...sellers, order('OWN', 'buy', 600)) })
  const sizes = async (filter: object, rest: object = {}) => {
    const asked = { table: 'fills', filter: { participant: 'OWN', ...filter }, format: 'json', out: 'own.json' }
    await ask(folder, 'job', 'export', { ...asked, ...rest })
    return JSON.parse(readFileSync(folder.path('own.json'), 'utf8')).map(({ qty }) => qty)
  }

  expect(await sizes({ where: { contra: 'ZULU' } })).toEqual([])
  expect(await sizes({ where: { contra_order_id: ['ZULU-1'] } })).toEqual([])
  expect(await sizes({ search: 'zulu' })).toEqual([])
  expect(await sizes({ where: { contra: null } })).toEqual([100, 200, 300])
  for (const column of ['contra', 'contra_order_id'])
    for (const descending of [false, true])
      expect(await sizes({}, { sort: { column, descending } })).toEqual([100, 200, 300])
  expect(await sizes({ where: { contra: 'ZULU' } }, { regulatory: true })).toEqual([200])
})
