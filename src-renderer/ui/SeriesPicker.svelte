<script lang="ts">
  import { ask } from '../host/ask.svelte'
  import type { Params } from '../state/address'
  import { route } from '../state/route.svelte'
  import { seriesName } from '../text/names'
  import Choice from './Choice.svelte'

  interface Props {
    run: number
    symbol: string
    root?: string
    clears?: Params
  }

  const { run, symbol, root, clears }: Props = $props()
  let text = $state('')
  const found = ask('findSeries', () => ({ run, text, class: root }))
  const options = $derived(found.value?.map((each) => each.symbol).sort() ?? [])
  const first = $derived(found.value?.[0]?.symbol)
  /** Enter may come before the matches of what was typed. */
  let isEntered = $state(false)

  $effect(() => {
    if (!isEntered || found.isStale) return
    isEntered = false
    if (first === undefined) return
    route.change({ ...clears, symbol: first })
    text = ''
  })

  function press({ key }: KeyboardEvent): void {
    isEntered = key === 'Enter' && text.trim() !== ''
  }
</script>

<div>
  <input
    type="search"
    aria-label="Narrow the symbols"
    placeholder="Find a symbol"
    maxlength="40"
    bind:value={text}
    onkeydown={press}
  />
  <div aria-live="polite">
    {#if text.trim()}
      <p class="small">
        {#if first === undefined}
          {found.error ?? `No symbol ${root ? `of ${root}` : 'in this run'} matches.`}
        {:else}
          <kbd>Enter</kbd>
          {seriesName(first)}
          {#if options.length > 1}<span class="muted">· the list has the other matches</span>{/if}
        {/if}
      </p>
    {/if}
  </div>
</div>
<Choice param="symbol" label="Symbol" {options} value={symbol} name={seriesName} {clears} />

<style>
  div {
    position: relative;
  }

  input {
    width: 156px;
  }

  input:not(:focus) + div {
    display: none;
  }

  p {
    position: absolute;
    top: 4px;
    right: 0;
    z-index: 5;
    margin: 0;
    padding: 6px 10px;
    border: 1px solid var(--line);
    border-radius: 8px;
    background: var(--panel);
    box-shadow: var(--shadow);
    white-space: nowrap;
  }
</style>
