// The three jobs of the guides. The first two use the keyboard alone.
import Sqlite from 'better-sqlite3'
import { readFileSync } from 'node:fs'
import { type App, expect, expectRows, test } from './app'
import { CALL, engagementTape, quote, tape } from './tapes'

const sell = (order_id: string, qty: number) => ({ order_id, participant: 'BRK', symbol: CALL, side: 'sell', qty })

/** Each order takes a whole bid: of 50, 400 and 20 contracts. */
const THREE_ENGAGEMENTS = tape(
  [50, 400, 20].flatMap((size, at): Parameters<typeof tape>[0] => [
    [`1${at}:00:00`, 'quote', quote('MM', CALL, '1.00', '1.10', size)],
    [`1${at}:30:00`, 'order', sell(`O${at}`, size)],
  ]),
)

async function report(app: App, button: string, format: string) {
  await app.reach(app.button(button))
  return app.saved(() => app.reach(app.button(format)))
}

test('surveillance closes the most serious engagement with a reason, and exports the audit', async ({ app, page }) => {
  app.import(THREE_ENGAGEMENTS)
  await app.open()
  const worst = page.getByRole('link', { name: /Most serious/ })
  await expect(worst).toContainText('no. 2, MM, 400 contracts')
  await app.nameMyself('Desk 4')
  await app.reach(worst)
  await expect(page.getByText(/MM bought 400 contracts/)).toContainText('100% it had specified')
  await expectRows(page.getByRole('table', { name: 'The count' }).locator('tbody tr'), [
    'ZQX 17Jan09 25 C | 400 | 400 bought | +400 | 100%',
  ])

  await app.reach(app.button('Close…'))
  await page.keyboard.type('One customer order; the count is right')
  await app.submit()
  await expect(page.getByRole('list', { name: 'History' })).toContainText(/Desk 4.*the count is right/s)

  await page.keyboard.press('1')
  await expect(worst).toContainText('no. 1, MM, 50 contracts')
  expect(String(await report(app, 'Daily audit', 'HTML'))).toMatch(/engagement 2<.*Desk 4.*the count is right/s)
})

test('a specialist sees its generated quotes, disputes one, tries other settings and exports', async ({
  app,
  page,
}) => {
  app.import(engagementTape())
  await app.open()
  await expect(app.figure('Engagements')).toHaveText('1')
  await page.keyboard.press('3')
  await app.reach(page.getByLabel('Specialist', { exact: true }), 'ArrowDown')
  await expect(app.figure('Generated quotes')).toHaveText('3')
  // It sold one contract at 1.25, and its next own quote had its middle at 1.35.
  await expect(app.figure('Result of those fills')).toHaveText('−$10.00')

  await app.reach(page.getByRole('grid', { name: 'Generated quotes' }))
  await app.reach(app.evidence.getByRole('button', { name: 'Dispute…' }))
  await page.keyboard.type('My line was down')
  await app.submit()
  await expect(app.rows('Generated quotes').first()).toContainText('disputed')
  await page.keyboard.press('Escape')

  await app.reach(page.getByRole('link', { name: 'Try other settings' }))
  await expectRows(page.getByRole('table', { name: 'Engagements', exact: true }).locator('tbody tr').last(), [
    '15 s | 1, as it was | 0 | 0 | 0 | 0',
  ])
  await page.goBack()
  expect(String(await report(app, 'Statement', 'HTML'))).toMatch(/SPEC.*\$10\.00.*disputed/s)
})

test('an auditor matches a report with its store, and sees a change to either', async ({ app, page }) => {
  const theirs = app.file('theirs.db', '')
  app.command('import', app.file('day.csv', engagementTape()), '--db', theirs)
  const made = (name: string) => {
    app.command('report', 'daily-audit', '--db', theirs, '--out', app.file(name, ''))
    return readFileSync(`${app.folder}/${name}`)
  }
  const check = (name: string, buffer: Buffer) =>
    page.getByLabel('Report to check').setInputFiles({ name, buffer, mimeType: 'application/octet-stream' })
  const [pdf, html] = [made('audit.pdf'), made('audit.html')]

  await app.open()
  await expect(page.getByText('This store has no runs yet')).toBeVisible()
  await app.ask('Open a store')
  await page.keyboard.type(theirs)
  await page.keyboard.press('Enter')
  await expect(app.figure('Engagements')).toHaveText('1')
  await app.go('Runs')
  await check('audit.pdf', pdf)
  await expect(app.panel('Store')).toContainText(/Verified.*same records for 1 run.*The report matches/s)

  await check('audit.html', Buffer.from(String(html).replace('>80<', '>8<')))
  await expect(app.panel('Store').getByRole('alert')).toContainText('audit.html was altered')

  const db = new Sqlite(theirs)
  for (const name of db
    .prepare("SELECT name FROM sqlite_schema WHERE type = 'trigger' AND tbl_name = 'engagement_rows'")
    .pluck()
    .all())
    db.exec(`DROP TRIGGER ${name}`)
  db.exec('UPDATE engagement_rows SET gross_contracts = 8').close()
  await check('audit.pdf', pdf)
  await expect(app.panel('Store').getByRole('alert')).toContainText(/engagement_rows: the row with run 1.*was changed/)
})
