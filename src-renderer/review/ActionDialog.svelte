<script lang="ts">
  import { ask } from '../host/ask.svelte'
  import { preferences } from '../state/preferences.svelte'
  import { counted } from '../text/figures'
  import Dialog from '../ui/Dialog.svelte'
  import { act, asking, type Action } from './acting.svelte'

  const WORDING: Partial<Record<Action['action'], [title: string, field: string]>> = {
    close: ['Close', 'Reason'],
    reviewed: ['Close the engagement as reviewed', 'Reason'],
    assign: ['Assign', 'Owner, or empty for nobody'],
    note: ['Add a note', 'Note'],
    dispute: ['Dispute', 'Reason'],
    'add-to-case': ['Add to a case', 'Title of the new case'],
    'close-case': ['Close the case', 'Reason'],
  }

  const { action }: { action: Action } = $props()
  const [title, field] = $derived(WORDING[action.action] ?? ['Review', 'Text'])
  const subject = $derived(action.records.length > 1 ? counted(action.records.length, 'record') : asking.subject)
  const isFiling = $derived(action.action === 'add-to-case')
  const cases = ask('cases', () => (isFiling ? {} : undefined))
  const reviewer = $derived(preferences.now.reviewer)
  let text = $derived(action.action === 'assign' ? reviewer : '')
  let number: number | undefined = $state()
  let isBusy = $state(false)
  const isReady = $derived(!isBusy && (text.trim() !== '' || action.action === 'assign' || number !== undefined))

  async function submit(event: Event): Promise<void> {
    event.preventDefault()
    if (!isReady) return
    isBusy = true
    const filing: Partial<Action> = number === undefined ? { action: 'open-case' } : { case: number, text: undefined }
    // The words stay in the dialog if the store refuses them.
    if (await act({ ...action, text, ...(isFiling ? filing : {}) })) asking.action = undefined
    isBusy = false
  }
</script>

<Dialog title="{title}{subject ? `: ${subject}` : ''}" onclose={(): undefined => (asking.action = undefined)}>
  <form class="stack padded" onsubmit={submit}>
    {#if isFiling}
      <label class="field">
        <span>Case</span>
        <select bind:value={number}>
          <option value={undefined}>A new case</option>
          {#each cases.value?.filter(({ status }) => status === 'open') ?? [] as each (each.case_number)}
            <option value={each.case_number}>Case {each.case_number}: {each.title}</option>
          {/each}
        </select>
      </label>
    {/if}
    {#if number === undefined}
      <label class="field">
        <span>{field}</span>
        <textarea
          rows={isFiling || action.action === 'assign' ? 1 : 4}
          maxlength="20000"
          bind:value={text}
          onkeydown={(event): unknown => event.key === 'Enter' && !event.shiftKey && submit(event)}></textarea>
      </label>
    {/if}
    <div class="row">
      <span class="muted small grow">Recorded for good, in the name of {reviewer}.</span>
      <button class="primary" disabled={!isReady}>Record</button>
    </div>
  </form>
</Dialog>
