const PRICES = { bagel: 150, croissant: 220, loaf: 480 };

/** A dozen or more of one thing costs 10% less. */
export function linePrice(item, count) {
  const full = PRICES[item] * count;
  const discount = count > 12 ? 0.1 : 0;
  return Math.round(full * (1 - discount));
}

export function total(order) {
  return Object.entries(order).reduce((sum, [item, count]) => sum + linePrice(item, count), 0);
}
