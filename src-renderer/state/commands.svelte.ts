export interface Command {
  title: string
  group: string
  /** As `KeyboardEvent.key` spells it, with `Shift+` or `Ctrl+` before it where that matters. */
  key?: string
  run(): unknown
}

/** The one registry behind the shortcuts and their help. */
class Registry {
  all: Command[] = $state.raw([])
  /** Not reactive, since an effect's teardown reads state as it was, and would bring back what another had withdrawn. */
  private offers: Command[][] = []

  /** Offers commands for as long as the calling component is on screen. */
  offer(make: () => Command[]): void {
    $effect(() => {
      const offered = make()
      this.all = (this.offers = [...this.offers, offered]).flat()
      return (): void => {
        this.all = (this.offers = this.offers.filter((each) => each !== offered)).flat()
      }
    })
  }

  /** The command offered last has the key. Typing in a field is never a shortcut. */
  press(event: KeyboardEvent): void {
    const isControl = event.ctrlKey || event.metaKey
    const isTyping =
      event.target instanceof Element && event.target.closest('input:not([type=checkbox]), select, textarea, dialog')
    if (event.defaultPrevented || event.altKey || (isTyping && !isControl)) return
    const key = `${isControl ? 'Ctrl+' : ''}${event.shiftKey && event.key.length > 1 ? 'Shift+' : ''}${event.key}`
    const command = this.all.findLast((each) => each.key === key)
    if (!command) return
    event.preventDefault()
    command.run()
  }
}

export const commands = new Registry()
