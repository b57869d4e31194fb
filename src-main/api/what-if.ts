import * as z from 'zod'
import { compareRun, NOT_SIMULATED } from '../runs/compare'
import { sweepMitigation, sweepSettings } from '../runs/sweeps'
import { handler, SCOPE, text, whole } from './handler'

const values = (most: number): z.ZodArray<z.ZodNumber> => z.array(z.number().min(0).max(most)).min(1).max(12)

export const WHAT_IF_JOBS = {
  compare: handler(
    {
      run: whole,
      rules: text.optional(),
      set: z.record(text, text).optional(),
      ...SCOPE,
      most: whole.default(500),
    },
    ({ most, ...question }, context) => compareRun(context.store(), question, most, context.report),
  ),

  sweepSettings: handler({ run: whole, ...SCOPE, periods: values(30), percents: values(1e6) }, (sweep, context) => ({
    cells: sweepSettings(context.store(), sweep, context.report),
    note: NOT_SIMULATED,
  })),

  sweepMitigation: handler({ run: whole, percents: values(100) }, ({ run, percents }, context) => ({
    cells: sweepMitigation(context.store(), run, percents, context.report),
    note: NOT_SIMULATED,
  })),
}
