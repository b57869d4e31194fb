<script lang="ts">
  import { blocks, type Block } from '../../charts/blocks'
  import { colour, labelStyle, stepLine, valueAxis, type Band } from '../../charts/look'
  import Timeline from '../../charts/Timeline.svelte'
  import { ask } from '../../host/ask.svelte'
  import { route } from '../../state/route.svelte'
  import type { Run } from '../../state/store.svelte'
  import { spanOf } from '../../state/view.svelte'
  import { bookPrice, price, whole } from '../../text/figures'
  import { seriesName } from '../../text/names'
  import { clock } from '../../text/times'

  const { run, symbol, now, share = 0.5 }: { run: Run; symbol: string; now?: number; share?: number } = $props()
  const depth = ask('depth', () => ({ run: run.run, ...spanOf(run), symbol, buckets: 110 }))

  const bands: Band[] = $derived.by(() => {
    const { width = 0, columns = [] } = depth.value ?? {}
    const sides = [
      ['bids', 'bid'],
      ['offers', 'offer'],
    ] as const
    const sizes = columns
      .flatMap(({ bids, offers }) => [...bids, ...offers].map(([, size]) => size))
      .sort((a, b) => a - b)
    const large = sizes[Math.floor(sizes.length * 0.95)] ?? 1
    const cells = sides.flatMap(([key, name]) => {
      const fill = colour(name)
      return columns.flatMap((column) =>
        column[key].map(([at, size]): Block => ({
          value: [column.nanos / 1e6, (column.nanos + width) / 1e6, at / 1e6],
          ...{ fill, thickness: 3, opacity: 0.12 + 0.7 * Math.min(1, size / large) },
          says: [
            `${whole(size)} ${name === 'bid' ? 'bid' : 'offered'} at ${bookPrice(at)}`,
            `${clock(column.nanos + width)}. Click for the ladder`,
          ],
          href: route.link('book', {
            symbol,
            at: column.nanos + width,
            from: route.text('from'),
            to: route.text('to'),
            order: route.text('order'),
          }),
        })),
      )
    })
    const best = sides.map(([key, name]) =>
      stepLine(
        name,
        columns.map((column) => ({ value: [column.nanos / 1e6, (column[key][0]?.[0] ?? NaN) / 1e6] })),
        { lineStyle: { width: 1 } },
      ),
    )
    const markLine = {
      silent: true,
      symbol: 'none',
      label: { show: false },
      lineStyle: { color: colour('ink'), type: 'solid' },
      data: now === undefined ? [] : [{ xAxis: now / 1e6 }],
    }
    return [
      {
        share: 1,
        axis: valueAxis('', price, {
          scale: true,
          axisLabel: { ...labelStyle(), formatter: price, showMinLabel: false, showMaxLabel: false },
          ...rangeOf(columns.flatMap(({ bids, offers }) => [bids[0]?.[0], offers[0]?.[0]])),
        }),
        series: [blocks(cells), ...best, stepLine('ink', [], { markLine })],
      },
    ]
  })

  /** Around the best prices, so that one stray order does not flatten the picture. */
  function rangeOf(best: (number | undefined)[]): { min: number | null; max: number | null } {
    const prices = best.filter((each) => each !== undefined).sort((a, b) => a - b)
    const [low, high] = [prices[Math.floor(prices.length * 0.01)], prices[Math.floor(prices.length * 0.99)]]
    if (low === undefined || high === undefined) return { min: null, max: null }
    const margin = Math.max((high - low) / 5, high / 1000)
    return { min: Math.max(0, Math.floor((low - margin) / 5e4) / 20), max: Math.ceil((high + margin) / 5e4) / 20 }
  }
</script>

<Timeline
  title="Depth over time in {seriesName(symbol)}"
  {run}
  {bands}
  {share}
  error={depth.error}
  legend={[
    { name: 'Offers, above', token: 'offer', shape: 'block' },
    { name: 'Bids, below; darker is larger', token: 'bid', shape: 'block' },
  ]}
/>
