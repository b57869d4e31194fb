<script lang="ts">
  import ChevronFirst from '@lucide/svelte/icons/chevron-first'
  import ChevronLeft from '@lucide/svelte/icons/chevron-left'
  import ChevronRight from '@lucide/svelte/icons/chevron-right'
  import { ask } from '../../host/ask.svelte'
  import SourceLines from '../../records/SourceLines.svelte'
  import { commands } from '../../state/commands.svelte'
  import { route } from '../../state/route.svelte'
  import type { Run } from '../../state/store.svelte'
  import { bookPrice, quote, whole } from '../../text/figures'
  import { seriesName } from '../../text/names'
  import { exactClock } from '../../text/times'
  import Badge from '../../ui/Badge.svelte'
  import IconButton from '../../ui/IconButton.svelte'
  import Loaded from '../../ui/Loaded.svelte'
  import Panel from '../../ui/Panel.svelte'
  import Scroll from '../../ui/Scroll.svelte'
  import Ladder from './Ladder.svelte'

  interface Props {
    run: Run
    symbol: string
    order: string | undefined
    onshown: (nanos: number | undefined) => void
  }

  const { run, symbol, order, onshown }: Props = $props()
  const asked = $derived(route.number('step'))
  const usual = $derived(run.following ? run.lastNanos : Math.round((run.firstNanos + run.lastNanos) / 2))
  const at = $derived(route.number('at') ?? route.text('at') ?? usual)
  const book = ask('book', () => ({
    run: run.run,
    symbol,
    ...(asked === undefined ? { at, origin: route.number('origin') } : { step: asked }),
  }))
  const frame = $derived(book.value)

  /** What is being typed, which a live book must not write over. */
  let typed: string | undefined = $state()

  $effect(() => onshown(frame?.nanos))

  /** Keys may come faster than answers, so a step that is still on its way is counted from. */
  function step(by: number): void {
    const from = (book.isStale ? asked : undefined) ?? frame?.step ?? 0
    route.adjust({ step: Math.max(0, from + by), at: undefined, origin: undefined })
  }

  function goToTyped({ currentTarget: input }: { currentTarget: HTMLInputElement }): void {
    if (!input.reportValidity()) return
    route.change({ at: input.value.trim(), step: undefined, origin: undefined })
    typed = undefined
  }

  commands.offer(() => [
    { group: 'Book', title: 'One event back', key: 'ArrowLeft', run: (): void => step(-1) },
    { group: 'Book', title: 'One event on', key: 'ArrowRight', run: (): void => step(1) },
    { group: 'Book', title: 'Ten events back', key: 'Shift+ArrowLeft', run: (): void => step(-10) },
    { group: 'Book', title: 'Ten events on', key: 'Shift+ArrowRight', run: (): void => step(10) },
  ])
</script>

<Panel title="Book" note={seriesName(symbol)}>
  {#snippet tools()}
    {#if frame && frame.state !== 'open'}<Badge text={frame.state} tone="warn" />{/if}
    <input
      class="time"
      aria-label="Time of the book"
      placeholder="10:15:00"
      pattern="\s*\d\d?:\d\d(:\d\d(\.\d+)?)?(\s*[AaPp][Mm])?\s*"
      title="A time of day, like 10:15:00.250"
      value={typed ?? (frame?.nanos === undefined ? '' : exactClock(frame.nanos))}
      oninput={(event): string => (typed = event.currentTarget.value)}
      onchange={goToTyped}
    />
    <IconButton
      icon={ChevronFirst}
      label="First event"
      onclick={(): void => route.change({ step: 1, at: undefined })}
    />
    <IconButton icon={ChevronLeft} label="One event back" disabled={frame?.step === 0} onclick={(): void => step(-1)} />
    <IconButton
      icon={ChevronRight}
      label="One event on"
      disabled={frame?.nextNanos === undefined}
      onclick={(): void => step(1)}
    />
  {/snippet}
  <Loaded answer={book}>
    {#snippet children(shown)}
      <Scroll label="The book">
        <Ladder frame={shown} {order} />
        <div class="stack tight padded small">
          {#if shown.undisplayed.length > 0}<h3>Not displayed</h3>{/if}
          {#each shown.undisplayed as { orderId, name, side, leaves, price, stopPrice } (orderId)}
            <p>
              <a href={route.with({ order: orderId })}>{orderId}</a>
              {name}: {side}
              {whole(leaves)} at {price ? bookPrice(price) : 'the market'}{stopPrice
                ? `, stop ${bookPrice(stopPrice)}`
                : ''}
            </p>
          {/each}
          {#if shown.away.length > 0}<h3>Other markets</h3>{/if}
          {#each shown.away as { name, bid, bidSize, ask: offer, askSize } (name)}
            <p class="number">{name}: {quote(bid / 1e6, bidSize, offer / 1e6, askSize)}</p>
          {/each}
        </div>
      </Scroll>
      <footer class="stack tight padded">
        <SourceLines run={run.run} cited={[[shown.origin, `Event ${whole(shown.step)}. Step with ← and →`]]} />
      </footer>
    {/snippet}
  </Loaded>
</Panel>

<style>
  input {
    width: 158px;
  }

  footer {
    flex: none;
    padding-block: 6px 8px;
    border-top: 1px solid var(--line);
  }
</style>
