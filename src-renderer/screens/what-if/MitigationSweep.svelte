<script lang="ts">
  import type { Run } from '../../state/store.svelte'
  import { percent, whole } from '../../text/figures'
  import Empty from '../../ui/Empty.svelte'
  import HeatTable from '../../ui/HeatTable.svelte'
  import Loaded from '../../ui/Loaded.svelte'
  import Panel from '../../ui/Panel.svelte'
  import Scroll from '../../ui/Scroll.svelte'
  import ExportAnswer from './ExportAnswer.svelte'
  import { replay } from './replays.svelte'

  const percents = [0, 2, 5, 10, 15, 20]
  const columns = percents.map((each) => `${each}%`)
  const { run }: { run: Run } = $props()
  const sweep = replay('Sweeping the mitigation percentage', 'sweepMitigation', () => ({ run: run.run, percents }))
</script>

<Loaded answer={sweep}>
  {#snippet children({ cells })}
    {@const classes = [...Map.groupBy(cells, (cell) => cell.class)].sort(([a], [b]) => a.localeCompare(b))}
    {#if classes.length === 0}
      <Empty title="No option was quoted in this run" text="Quote mitigation applies only to options." />
    {:else}
      <Panel
        title="Traffic saved"
        note="The share of quote changes that would have been suppressed. The rule allows up to 20%"
      >
        {#snippet tools()}<ExportAnswer question={{ of: 'mitigation', run: run.run, percents }} />{/snippet}
        <Scroll label="Traffic saved by class" most={300}>
          <HeatTable
            label="Traffic saved"
            corner="Class, and percentage"
            {columns}
            token="good"
            rows={classes.map(([name, own]) => ({
              name,
              cells: own.map(({ sent, suppressed }) => ({
                value: suppressed / (sent + suppressed),
                text: percent((100 * suppressed) / (sent + suppressed), 1),
              })),
            }))}
          />
        </Scroll>
      </Panel>
      <Panel title="Quotes sent">
        <Scroll label="Quotes sent by class" most={300}>
          <HeatTable
            label="Quotes sent"
            corner="Class, and percentage"
            {columns}
            rows={classes.map(([name, own]) => ({
              name,
              cells: own.map(({ sent }) => ({ value: sent, text: whole(sent) })),
            }))}
          />
        </Scroll>
      </Panel>
    {/if}
  {/snippet}
</Loaded>
