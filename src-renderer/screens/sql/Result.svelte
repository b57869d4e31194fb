<script lang="ts">
  import type { Input, Output } from '../../../src-main/api/protocol'
  import { save } from '../../host/jobs.svelte'
  import FormatMenu from '../../records/FormatMenu.svelte'
  import { counted } from '../../text/figures'
  import { duration } from '../../text/times'
  import Callout from '../../ui/Callout.svelte'
  import Empty from '../../ui/Empty.svelte'
  import Panel from '../../ui/Panel.svelte'
  import Scroll from '../../ui/Scroll.svelte'

  type Format = Input<'exportSql'>['format']

  const FORMATS: Format[] = ['csv', 'json', 'xlsx']
  const {
    sql = '',
    result,
    refusal,
    isStale,
  }: { sql?: string; result?: Output<'sql'>; refusal?: string; isStale: boolean } = $props()
  const areNumbers = $derived(result?.columns.map((_, at) => result.rows.some((row) => typeof row[at] === 'number')))
  const note = $derived(
    result &&
      `${result.hasMore ? 'The first ' : ''}${counted(result.rows.length, 'row')}, in ${duration(result.seconds)}${result.hasMore ? '. An export has them all' : ''}`,
  )

  function write(format: Format): Promise<void> {
    return save(`query.${format}`, async (task, out) => {
      const { rows } = await task.job('exportSql', { sql, format, out })
      return `Exported ${counted(rows, 'row')}.`
    })
  }
</script>

<Panel title="Result" note={isStale ? 'Running…' : note} share={1}>
  {#snippet tools()}
    {#if result}
      <FormatMenu formats={FORMATS} choose={write} />
    {/if}
  {/snippet}
  {#if refusal !== undefined}
    <div class="padded"><Callout tone="bad">{refusal}</Callout></div>
  {:else if result}
    <Scroll label="Rows">
      <table>
        <thead>
          <tr>
            {#each result.columns as name, at (at)}<th class:number={areNumbers?.[at]}>{name}</th>{/each}
          </tr>
        </thead>
        <tbody>
          {#each result.rows as row, number (number)}
            <tr>
              {#each row as value, at (at)}
                <td
                  class:number={areNumbers?.[at]}
                  class:muted={value === null}
                  title={String(value).length > 50 ? String(value) : undefined}
                >
                  {value ?? 'null'}
                </td>
              {/each}
            </tr>
          {/each}
        </tbody>
      </table>
    </Scroll>
  {:else}
    <Empty
      title="Nothing has been run yet"
      text="Run the query above, choose an example, or write your own over the views on the right."
    />
  {/if}
</Panel>

<style>
  td {
    max-width: 420px;
  }
</style>
