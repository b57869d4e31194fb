/** Where in its source a feed has got to. It is kept with the lines that it covers. */
export interface Position {
  offset: number
  /** What tells this file from one that has taken its name: a hash of the bytes just before `offset`, and its age. */
  tail: string
}

/** A source of whole lines that keeps growing. */
export interface Feed {
  /** The same from one start to the next. */
  source: string
  name: string
  /** `recall` may be given the text before the position again, as it was before it was masked. */
  seek(position: Position, recall: (text: string) => void): void
  /** The next whole lines, if there are any. `gaps` says what is missing before them. */
  read(): { text: string; position: Position; gaps?: string[] } | undefined
  /** Whether no more will ever come. */
  isOver(): boolean
  /** What the user should be told since this was last asked. */
  takeNotices(): string[]
  close(): void
}
