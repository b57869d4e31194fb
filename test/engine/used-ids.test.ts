import fc from 'fast-check'
import { expect, test } from 'vitest'
import { UsedIds } from '../../src-main/engine/used-ids'

test('it knows the ids that a set knows, in whatever order they come', () => {
  const id = fc.oneof(fc.nat(120).map(String), fc.string({ minLength: 1, maxLength: 2, unit: 'grapheme' }))
  const property = fc.property(fc.array(id, { maxLength: 80, size: 'max' }), (ids) => {
    const [used, set] = [new UsedIds(), new Set()]
    for (const each of [...ids, ...ids]) {
      expect(used.has(each), each).toBe(set.has(each))
      if (!set.has(each)) used.add(each)
      set.add(each)
    }
  })
  fc.assert(property, { seed: 185 })
})
