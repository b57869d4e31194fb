import { appendFileSync, copyFileSync, readFileSync, renameSync, rmSync, utimesSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { scratchFolders } from '../support/scratch'
import { followThrough, HEADER, order, outcomeOf } from './following'

const newFolder = scratchFolders()

/** A folder whose `day.csv` holds `first`, with the writes stamped a second apart. */
function scene(first = HEADER + order('A')) {
  const folder = newFolder()
  const live = folder.path('day.csv')
  let clock = Date.now() / 1000 - 100
  const stamp = (name: string) => utimesSync(folder.path(name), ++clock, clock)
  const write = (name: string, content: string | Buffer) => (folder.write(name, content), stamp(name))
  const append = (id: string) => (appendFileSync(live, order(id)), stamp('day.csv'))
  const rotate = (to: string, id: string) => (renameSync(live, folder.path(to)), write('day.csv', HEADER + order(id)))
  const compress = (name: string) => {
    write(`${name}.gz`, gzipSync(readFileSync(folder.path(name))))
    rmSync(folder.path(name))
  }
  write('day.csv.9', HEADER + order('I'))
  write('day.csv', first)
  return { folder, live, stamp, write, append, rotate, compress }
}

test.each([
  ['counting down', 'day.csv.2', 'day.csv.1'],
  ['counting up', 'day.csv.10', 'day.csv.11'],
  ['dated', 'day-20081006-09.csv', 'day-20081006-10.csv'],
])('every file of two rotations is read in order, stopped or not, and no other: %s', (_, older, newer) => {
  for (const isStopped of [true, false]) {
    const { folder, write, append, rotate } = scene()
    const twice = () => {
      append('B')
      rotate(older, 'C')
      write('day-2.csv', HEADER + order('H'))
      rotate(newer, 'D')
    }
    if (isStopped) {
      followThrough(folder)
      twice()
      followThrough(folder)
    } else followThrough(folder, twice)
    expect(outcomeOf(folder)).toMatchObject({ orders: 'ABCD', gaps: [], faults: [] })
  }
})

test.each([
  ['day.csv.1', 'is compressed', 'ABD', 'day.csv.1.gz was compressed'],
  ['day.csv.1', 'is gone', 'ABD', 'between day.csv.2 and day.csv is gone'],
  ['day.csv.2', 'is gone', 'ACD', 'the old file is gone'],
])('if %s %s, the rest is read and the gap is on record', (name, fate, orders, said) => {
  const { folder, append, rotate, compress } = scene()
  followThrough(folder)
  append('B')
  rotate('day.csv.2', 'C')
  rotate('day.csv.1', 'D')
  if (fate === 'is gone') rmSync(folder.path(name))
  else compress(name)
  expect(followThrough(folder)).toContainEqual(expect.stringContaining(said))
  append('E')
  followThrough(folder)
  expect(outcomeOf(folder)).toMatchObject({ orders: `${orders}E`, gaps: [expect.stringContaining(said)], faults: [] })
})

test('a file that is compressed while it is open, or copied and truncated, is read to its end', () => {
  const { folder, live, stamp, write, append, rotate, compress } = scene()
  followThrough(
    folder,
    () => {
      append('B')
      renameSync(live, folder.path('day.csv.1'))
      compress('day.csv.1')
      write('day.csv', HEADER + order('C'))
    },
    () => {
      append('D')
      copyFileSync(live, folder.path('day.csv-20081006'))
      stamp('day.csv-20081006')
      write('day.csv', HEADER + order('E'))
    },
    () => rotate('day.csv-20081007', 'F'),
  )
  expect(outcomeOf(folder)).toMatchObject({ orders: 'ABCDEF', gaps: [], faults: [] })
})

test('a backup of the new file is not read as well', () => {
  const { folder, live, rotate } = scene()
  followThrough(folder)
  rotate('day.csv.1', 'B')
  copyFileSync(live, folder.path('day.csv.20081006'))
  followThrough(folder)
  expect(outcomeOf(folder)).toMatchObject({ orders: 'AB', gaps: [] })
})

test('the new file may order its columns differently', () => {
  const { folder, live, write } = scene()
  const reversed = (line: string) => `${line.trim().split(',').reverse().join()}\n`
  followThrough(folder, () => {
    renameSync(live, folder.path('day.csv.1'))
    write('day.csv', reversed(HEADER) + reversed(order('B')))
  })
  appendFileSync(live, reversed(order('C')))
  followThrough(folder)
  expect(outcomeOf(folder)).toMatchObject({ orders: 'ABC', faults: [] })
})
