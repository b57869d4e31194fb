<script lang="ts">
  import type { EChartsOption } from 'echarts'
  import type { Input } from '../../src-main/api/protocol'
  import Chart from '../charts/Chart.svelte'
  import { colour, labelStyle, valueAxis } from '../charts/look'
  import { ask } from '../host/ask.svelte'
  import { save } from '../host/jobs.svelte'
  import FormatMenu from '../records/FormatMenu.svelte'
  import { route } from '../state/route.svelte'
  import { store } from '../state/store.svelte'
  import { counted, whole } from '../text/figures'
  import Choice from '../ui/Choice.svelte'
  import Empty from '../ui/Empty.svelte'
  import HeatTable from '../ui/HeatTable.svelte'
  import Loaded from '../ui/Loaded.svelte'
  import Panel from '../ui/Panel.svelte'
  import Screen from '../ui/Screen.svelte'
  import Scroll from '../ui/Scroll.svelte'
  import Tabs from '../ui/Tabs.svelte'

  const MEASURES = {
    engagements: ['Engagements', 'engagements'],
    contracts: ['Contracts in engagements', 'engagements'],
    alerts: ['Alerts', 'alerts'],
    generatedQuotes: ['Generated quotes', 'specialist'],
  } as const
  type Measure = keyof typeof MEASURES
  const MOST_DAYS = 60

  const by = $derived(route.text('by') === 'class' ? 'class' : 'participant')
  const measure = $derived(
    (Object.keys(MEASURES) as Measure[]).find((each) => each === route.text('measure')) ?? 'engagements',
  )
  const [title, screen] = $derived(MEASURES[measure])
  const trends = ask('trends', () => ({ by }))
  const allDays = $derived(trends.value?.days ?? [])
  const days = $derived(allDays.slice(-MOST_DAYS))
  const dates = $derived(days.map(({ date }) => date))
  const points = $derived(
    trends.value?.points.filter((point) => point[measure] > 0 && dates.includes(point.date)) ?? [],
  )
  const remarks = $derived.by(() => {
    const { passedOver = [], overlaps = [] } = trends.value ?? {}
    return [...(passedOver.length > 0 ? ['Passed over:'] : []), ...passedOver, ...overlaps].join(' ')
  })

  const rows = $derived(
    [...Map.groupBy(points, ({ name }) => name)]
      .map(([name, own]) => ({
        name,
        total: own.reduce((sum, point) => sum + point[measure], 0),
        cells: dates.map((date) => {
          const { run, [measure]: value = 0 } = own.find((point) => point.date === date) ?? {}
          return {
            value,
            text: value ? whole(value) : '·',
            href: value ? route.link(screen, { run, [by]: name }) : undefined,
          }
        }),
      }))
      .sort((a, b) => b.total - a.total)
      .slice(0, 200),
  )

  const option: EChartsOption = $derived({
    grid: { left: 64, right: 20, top: 14, bottom: 28 },
    xAxis: {
      type: 'category',
      data: dates,
      axisLabel: labelStyle(),
      axisLine: { lineStyle: { color: colour('line') } },
    },
    yAxis: valueAxis('', whole, { minInterval: 1 }),
    series: {
      type: 'bar',
      barMaxWidth: 44,
      color: colour('activity'),
      data: days.map(({ date, run }) => {
        const value = points.reduce((sum, point) => sum + (point.date === date ? point[measure] : 0), 0)
        return { value, says: [date, `${title}: ${whole(value)}`], href: route.link(screen, { run }) }
      }),
    },
  })

  function write(format: Input<'exportTrends'>['format']): Promise<void> {
    return save(`trends-by-${by}.${format}`, async (task, out) => {
      const exported = await task.job('exportTrends', { by, format, out })
      return `Exported ${counted(exported.rows, 'row')}.`
    })
  }
</script>

<Screen title="Trends" question="Who and what stands out from day to day?">
  {#snippet tools()}
    <Choice
      param="measure"
      label="Measure"
      options={Object.keys(MEASURES)}
      value={measure}
      name={(each): string => MEASURES[each as Measure][0]}
    />
    <Tabs
      label="By"
      tabs={[
        { title: 'By maker', href: route.with({ by: undefined }), isCurrent: by === 'participant' },
        { title: 'By class', href: route.with({ by: 'class' }), isCurrent: by === 'class' },
      ]}
    />
  {/snippet}
  <Loaded answer={trends}>
    {#if rows.length === 0}
      <Empty title="No {title.toLowerCase()} on any day" text="Each trading day that is imported adds a column here." />
    {:else}
      <Panel
        title="{title} by day"
        note={allDays.length > MOST_DAYS
          ? `The last ${MOST_DAYS} days`
          : days.length === 1
            ? 'Import more days to see a trend'
            : ''}
        share={1}
      >
        <Chart label="{title} on each day. The table below has the same figures." {option} />
      </Panel>
      <Panel title={by === 'class' ? 'By class' : 'By maker'} share={1.7}>
        {#snippet tools()}
          <FormatMenu formats={store.about?.formats ?? []} choose={write} />
        {/snippet}
        <Scroll label="Figures by day">
          <HeatTable label={title} corner={by === 'class' ? 'Class' : 'Participant'} columns={dates} {rows} />
        </Scroll>
      </Panel>
    {/if}
    {#if remarks}<p class="muted small" role="note" title={remarks}>{remarks}</p>{/if}
  </Loaded>
</Screen>

<style>
  /* A store with many repeated days must not crowd out the table. */
  p {
    flex: none;
    max-height: 3lh;
    margin: 0;
    overflow: hidden;
  }
</style>
