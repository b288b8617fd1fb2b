// Where the items and pipes of a schematic stand: from left to right where there is room, else from top to bottom.

/**
 * @typedef {{ x: number, y: number, width: number, height: number }} Box
 * @typedef {{ item: SchematicItem, x: number, y: number, caption: Box }} Placed
 * @typedef {{ route: string, pumps: string[] }} Run A run of pipe, and the pumps that send liquid through it.
 * @typedef {{ placed: Placed[], runs: Run[], height: number, isAcross: boolean }} Layout
 */

export const vesselSize = { width: 60, height: 84 };

// In pixels: an item's caption needs this width, and a pump's or a vessel's a part more.
const minSlot = 104;
const [vesselSlots, pumpSlots] = [1.3, 1.6];

// On a narrow screen, more branches than this show only their pumps.
const maxFullBranches = 3;

/**
 * Whether it is drawn large, with its liquid. One whose level is not measured is only a sign.
 * @param {SchematicItem} item
 */
export const isVessel = item => (item.symbol === 'basin' || item.symbol === 'vessel') && item.scale !== undefined;

/** @param {SchematicItem} item */
const slotsOf = item => (isVessel(item) ? vesselSlots : 1) * (item.symbol === 'pump' ? pumpSlots : 1);

/** @param {SchematicItem[]} items */
const slotsOfAll = items => items.reduce((sum, item) => sum + slotsOf(item), 0);

/** @param {SchematicItem[]} items */
const pumpsIn = items => items.filter(item => item.symbol === 'pump').map(item => item.part ?? '');

/**
 * @param {SchematicLine} line
 * @param {number} width
 * @returns {Layout | null} Null when it does not fit.
 */
function across(line, width) {
  const branches = line.branches.map(branch => branch.items);
  const branchSlots = Math.max(...branches.map(slotsOfAll));
  const slot = width / (slotsOfAll(line.before) + branchSlots + slotsOfAll(line.after));
  if (slot < minSlot) return null;

  const all = [...line.before, ...branches.flat(), ...line.after];
  const hasVessel = all.some(isVessel);
  const pumpCaption = slot * pumpSlots < 280 ? 74 : 56;
  const [top, pitch] = [hasVessel ? vesselSize.height / 2 + 4 : 24, pumpCaption + 48];
  const middle = top + pitch * (branches.length - 1) / 2;
  /** @type {Placed[]} */
  const placed = [];
  const placeRow = (/** @type {SchematicItem[]} */ items, /** @type {number} */ from, /** @type {number} */ y) => {
    let left = from;
    for (const item of items) {
      const room = slot * slotsOf(item);
      const below = isVessel(item) ? vesselSize.height / 2 + 5 : 23;
      const height = item.symbol === 'pump' ? pumpCaption : 18 * (2 + Math.max(1, item.values.length));
      placed.push({ item, x: left + room / 2, y, caption: { x: left + 5, y: y + below, width: room - 10, height } });
      left += room;
    }
  };

  const split = slot * slotsOfAll(line.before);
  const join = split + slot * branchSlots;
  placeRow(line.before, 0, middle);
  branches.forEach((items, i) => placeRow(items, split + slot * (branchSlots - slotsOfAll(items)) / 2, top + i * pitch));
  placeRow(line.after, join, middle);
  const runs = [
    { route: `M${placed[0].x} ${middle}H${split}M${join} ${middle}H${placed[placed.length - 1].x}`, pumps: pumpsIn(all) },
    ...branches.map((items, i) => ({ route: `M${split} ${middle}V${top + i * pitch}H${join}V${middle}`, pumps: pumpsIn(items) })),
  ];
  return { placed, runs, height: Math.max(...placed.map(({ caption }) => caption.y + caption.height)), isAcross: true };
}

/** @param {SchematicItem} item */
function rowHeight(item) {
  if (isVessel(item)) return vesselSize.height + 14;
  return item.symbol === 'pump' ? 74 : 54;
}

/**
 * Branches hang between a suction header on the left and a discharge header on the right.
 * @param {SchematicLine} line
 * @param {number} width
 * @returns {Layout}
 */
function down(line, width) {
  const branches = line.branches.map(({ items }) => items.filter(item => line.branches.length <= maxFullBranches || item.symbol === 'pump'));
  const [trunk, indented, header] = [vesselSize.width / 2 + 3, vesselSize.width + 16, width - 4];
  /** @type {Placed[]} */
  const placed = [];
  let y = 0;
  const placeColumn = (/** @type {SchematicItem[]} */ items, /** @type {number} */ x) => {
    for (const item of items) {
      const height = rowHeight(item);
      const left = x + (isVessel(item) && item.scale?.marks.length ? 104 : 40 - (x - trunk) / 4);
      placed.push({ item, x, y: y + height / 2, caption: { x: left, y, width: header - left - 8, height } });
      y += height;
    }
  };

  placeColumn(line.before, trunk);
  const split = y;
  const branchRuns = branches.map(items => {
    const from = y;
    if (branches.length === 1) {
      placeColumn(items, trunk);
      return { route: `M${trunk} ${from}V${y}`, pumps: pumpsIn(items) };
    }
    placeColumn(items, indented);
    y += 14;
    return { route: `M${trunk} ${split}V${from + 2}H${indented}V${y - 12}H${header}`, pumps: pumpsIn(items) };
  });
  const isForked = branches.length > 1;
  const join = y + (isForked ? 2 : 0);
  y = join + (isForked ? 8 : 0);
  placeColumn(line.after, trunk);
  const runs = [
    { route: `M${trunk} ${placed[0].y}V${split}M${trunk} ${join}V${placed[placed.length - 1].y}`, pumps: pumpsIn(branches.flat()) },
    ...branchRuns.map(({ route, pumps }) => ({ route: isForked ? `${route}V${join}H${trunk}` : route, pumps })),
  ];
  return { placed, runs, height: y, isAcross: false };
}

/**
 * @param {SchematicLine} line
 * @param {number} width In pixels.
 */
export const layOut = (line, width) => across(line, width) ?? down(line, width);
