<script lang="ts">
  import type { Input } from '../../../src-main/api/protocol'
  import { save } from '../../host/jobs.svelte'
  import FormatMenu from '../../records/FormatMenu.svelte'
  import { store } from '../../state/store.svelte'
  import { counted } from '../../text/figures'

  const { question }: Pick<Input<'exportWhatIf'>, 'question'> = $props()

  function write(format: Input<'exportWhatIf'>['format']): Promise<void> {
    return save(`what-if-${question.of}-run-${question.run}.${format}`, async (task, out) => {
      const { rows } = await task.job('exportWhatIf', { question, format, out })
      return `Exported ${counted(rows, 'row')}.`
    })
  }
</script>

<FormatMenu formats={store.about?.formats ?? []} choose={write} />
