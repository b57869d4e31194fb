// Rule 1014(g) at one price. Each claim is { size, kind, name }, in time order.

const total = (claims) => claims.reduce((sum, { size }) => sum + size, 0)

/** Half equal, half by size. A share beyond a maker's size is capped, and the others share the rest afresh. */
function formula(qty, makers) {
  if (qty >= total(makers)) return makers.map((maker) => [maker, maker.size])
  const denominator = 2 * makers.length * total(makers)
  const numerator = ({ size }) => qty * (total(makers) + size * makers.length)
  const full = makers.filter((maker) => numerator(maker) > maker.size * denominator)
  if (full.length > 0) {
    const others = makers.filter((maker) => !full.includes(maker))
    return [...full.map((maker) => [maker, maker.size]), ...formula(qty - total(full), others)]
  }
  const whole = (maker) => Math.floor(numerator(maker) / denominator)
  const odd = qty - makers.reduce((sum, maker) => sum + whole(maker), 0)
  const lucky = makers.toSorted((a, b) => (numerator(b) % denominator) - (numerator(a) % denominator)).slice(0, odd)
  return makers.map((maker) => [maker, whole(maker) + Number(lucky.includes(maker))])
}

function favouredAmong(makers, { orderQty, directedTo }) {
  const specialist = makers.find(({ role }) => role === 'specialist')
  return (orderQty <= 5 && specialist) || (makers.find(({ name }) => name === directedTo) ?? specialist)
}

function amongMakers(qty, makers, { orderQty, directedTo }) {
  const favoured = favouredAmong(makers, { orderQty, directedTo })
  if (!favoured || makers.length === 1) return formula(qty, makers)
  const specialistPercent = orderQty <= 5 ? 100 : ([60, 40][makers.length - 2] ?? 30)
  const percent = Math.max(
    favoured.name === directedTo ? 40 : 0,
    favoured.role === 'specialist' ? specialistPercent : 0,
  )
  const entitled = Math.min(favoured.size, Math.floor((qty * percent) / 100))
  if (entitled <= new Map(formula(qty, makers)).get(favoured)) return formula(qty, makers)
  const others = makers.filter((maker) => maker !== favoured)
  return [[favoured, entitled], ...formula(qty - entitled, others)]
}

function byTime(qty, orders) {
  return orders.map((order, at) => [order, Math.min(order.size, Math.max(0, qty - total(orders.slice(0, at))))])
}

/** Pairs of a claim and its contracts: customers, then makers with the favoured one first, then broker-dealers. */
export function allocate(qty, claims, incoming) {
  const [customers, makers, dealers] = ['customer', 'maker', 'dealer'].map((kind) =>
    claims.filter((claim) => claim.kind === kind),
  )
  const forMakers = Math.min(total(makers), Math.max(0, qty - total(customers)))
  const shares = new Map(amongMakers(forMakers, makers, incoming))
  const favoured = favouredAmong(makers, incoming)
  return [
    ...byTime(qty, customers),
    ...makers.toSorted((a, b) => (b === favoured) - (a === favoured)).map((maker) => [maker, shares.get(maker)]),
    ...byTime(qty - total(customers) - forMakers, dealers),
  ].filter(([, share]) => share > 0)
}
