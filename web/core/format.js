// Numbers and times as text. Times are in the reader's zone and language.

export const NOTHING = "–";

/** How many standard errors a 95% interval reaches to each side. */
export const Z_95 = 1.96;

/** @type {Map<string, Intl.NumberFormat>} */
const formats = new Map();

/**
 * @param {number | null | undefined} value
 * @param {number} most decimals
 * @param {number} least decimals
 */
export function number(value, most = 2, least = 0) {
  if (value == null) return NOTHING;
  const key = `${most} ${least}`;
  const format =
    formats.get(key) ??
    new Intl.NumberFormat("en", {
      maximumFractionDigits: most,
      minimumFractionDigits: least,
      signDisplay: "negative",
    });
  formats.set(key, format);
  return format.format(value);
}

/**
 * A format for a column: the fewest decimals that show all its values to `precision`.
 * @param {(number | null)[]} values
 * @param {number} precision
 * @returns {(value: number | null | undefined) => string}
 */
export function aligned(values, precision) {
  const needs = (/** @type {number | null} */ value) =>
    (value ?? 0).toFixed(precision).split(".")[1]?.replace(/0+$/, "").length ?? 0;
  const decimals = values.map(needs).reduce((a, b) => Math.max(a, b), 0);
  return (value) => number(value, decimals, decimals);
}

/**
 * @param {number} value
 * @param {number} most decimals
 * @param {number} least decimals
 */
export function signed(value, most, least = 0) {
  const text = number(value, most, least);
  return value > 0 && /[1-9]/.test(text) ? `+${text}` : text;
}

const twoFigures = new Intl.NumberFormat("en", {
  minimumSignificantDigits: 2,
  maximumSignificantDigits: 2,
});

/**
 * Half a 95% interval, to two figures; or nothing where there is no noise.
 * @param {number | null} stderr
 */
export function margin(stderr) {
  return stderr && stderr > 1e-9 ? `± ${twoFigures.format(Z_95 * stderr)}` : "";
}

/**
 * A small risk never reads as none, nor a large one as certain.
 * @param {number} probability
 */
export function chance(probability) {
  const rounding = 1e-12;
  if (probability > rounding && probability < 0.001) return "<0.1%";
  if (probability < 1 - rounding && probability > 0.999) return ">99.9%";
  return `${number(100 * probability, 1)}%`;
}

/** @param {number | null} percent */
export function gap(percent) {
  return percent === null ? NOTHING : `${number(percent, 2, 2)}%`;
}

/**
 * @param {number} amount
 * @param {string} one
 */
export function count(amount, one, many = `${one}s`) {
  return `${number(amount)} ${amount === 1 ? one : many}`;
}

/** @param {number} size */
export function bytes(size) {
  if (size < 1024) return count(size, "byte");
  return size < 2 ** 20 ? `${number(size / 1024, 1)} KiB` : `${number(size / 2 ** 20, 1)} MiB`;
}

const instantFormat = new Intl.DateTimeFormat(undefined, {
  year: "numeric",
  month: "short",
  day: "numeric",
  hour: "2-digit",
  minute: "2-digit",
  timeZoneName: "short",
});

/** @param {string} time in RFC 3339 */
export function instant(time) {
  return instantFormat.format(new Date(time));
}

const relativeFormat = new Intl.RelativeTimeFormat("en");

/** @type {[Intl.RelativeTimeFormatUnit, seconds: number, from: number][]} */
const UNITS = [
  ["day", 86400, 2],
  ["hour", 3600, 2],
  ["minute", 60, 1],
];

/**
 * Rounds towards now, so that a deadline never looks further off than it is.
 * @param {string} time in RFC 3339
 */
export function fromNow(time) {
  const seconds = (Date.parse(time) - Date.now()) / 1000;
  const unit = UNITS.find(([, length, from]) => Math.abs(seconds) >= from * length);
  if (unit) return relativeFormat.format(Math.trunc(seconds / unit[1]), unit[0]);
  return seconds > 5 ? "in under a minute" : "just now";
}
