<script lang="ts">
  import { hasRiskMonitor } from '../../charts/lanes'
  import { ask } from '../../host/ask.svelte'
  import { route } from '../../state/route.svelte'
  import type { Run } from '../../state/store.svelte'
  import { whole } from '../../text/figures'
  import Choice from '../../ui/Choice.svelte'
  import Empty from '../../ui/Empty.svelte'
  import HeatTable from '../../ui/HeatTable.svelte'
  import Loaded from '../../ui/Loaded.svelte'
  import Panel from '../../ui/Panel.svelte'
  import ExportAnswer from './ExportAnswer.svelte'
  import { replay } from './replays.svelte'

  const MAPS = [
    ['engagements', 'Engagements', 'How often its quotes would have come down', 'bad'],
    ['engagedContracts', 'Contracts in those engagements', 'Gross and late', 'warn-mark'],
    ['contracts', 'Contracts traded all day', 'Against its own quotes', 'accent'],
  ] as const

  const { run }: { run: Run } = $props()
  const cast = ask('cast', () => ({ run: run.run }))
  const lanes = $derived(cast.value?.lanes.filter(hasRiskMonitor) ?? [])
  const participant = $derived(route.text('participant') ?? lanes[0]?.participant)
  const roots = $derived(lanes.filter((lane) => lane.participant === participant).map((lane) => lane.class))
  const root = $derived(route.text('class') ?? roots[0])
  const assigned = ask('page', () =>
    root
      ? {
          run: run.run,
          table: 'assignments',
          filter: { participant, symbol: root },
          sort: { column: 'nanos', descending: true },
          limit: 1,
        }
      : undefined,
  )
  const actual = $derived(assigned.isStale ? undefined : assigned.value?.rows[0])
  const including = (usual: number[], own: unknown): number[] =>
    [...new Set([...usual, Number(own)])].sort((a, b) => a - b)
  const [periods, percents] = $derived([
    including([1, 5, 10, 15], actual?.period_seconds),
    including([100, 150, 200, 300, 500], actual?.percent),
  ])
  const sweep = replay(
    'Sweeping the settings',
    'sweepSettings',
    () => actual && { run: run.run, participant, class: root, periods, percents },
  )
</script>

{#if cast.value && lanes.length === 0}
  <Empty title="This run has no options maker" text="Only a maker in options has a Risk Monitor." />
{:else}
  <div class="row">
    <Choice
      param="participant"
      label="Maker"
      options={lanes.map((lane) => lane.participant).sort()}
      value={participant}
      clears={{ class: undefined }}
    />
    <Choice param="class" label="Class" options={roots} value={root} />
    <span class="muted grow">
      The outlined cell is what it had set. Every other maker keeps its own settings. Choose a cell to see what would
      differ.
    </span>
    {#if actual}<ExportAnswer
        question={{ of: 'settings', run: run.run, participant, class: root, periods, percents }}
      />{/if}
  </div>
  <Loaded answer={sweep}>
    {#snippet children({ cells })}
      {#each MAPS as [key, title, note, token] (key)}
        <Panel {title} {note}>
          <HeatTable
            label={title}
            corner="Period, and percentage"
            columns={percents.map((each) => `${each}%`)}
            {token}
            rows={periods.map((period) => ({
              name: `${period} s`,
              cells: cells
                .filter((cell) => cell.period === period)
                .map((cell) => ({
                  value: cell[key],
                  text: whole(cell[key]),
                  isActual: period === actual?.period_seconds && cell.percent === actual.percent,
                  href: route.link('what-if', {
                    participant,
                    class: root,
                    set: `period=${period},percent=${cell.percent}`,
                  }),
                })),
            }))}
          />
        </Panel>
      {/each}
    {/snippet}
  </Loaded>
{/if}
