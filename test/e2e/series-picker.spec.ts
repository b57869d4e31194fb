import { OTHER_CLASS, PUT, smallDay, tape } from '../support/tapes'
import { expect, test } from './app'

test('the picker takes a printed name, says when nothing matches, and opens the first match on Enter', async ({
  app,
  page,
}) => {
  app.import(tape(...smallDay()))
  await app.open('book')
  const [field, list] = [page.getByPlaceholder('Find a symbol'), page.getByLabel('Symbol', { exact: true })]
  await field.fill('ZQX 17Jan09 26')
  await expect(page.getByText('No symbol in this run matches.')).toBeVisible()
  for (const [text, symbol] of [
    ['zqx 17jan09 25 p', PUT],
    ['YWV', OTHER_CLASS],
  ] as const) {
    await field.fill(text)
    await field.press('Enter')
    await expect(list).toHaveValue(symbol)
  }
})
