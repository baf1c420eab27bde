//! Lays out a graph from left to right, by Sugiyama's method.
//!
//! Nodes go into columns so that no edge stays within one. An edge takes a slot in each column that
//! it crosses, and the first of these holds its label. So nothing is drawn over a node or a label.

use alloc::{vec, vec::Vec};

/// Between columns, and between the slots of a column.
const GAP_X: i64 = 26;
const GAP_Y: i64 = 10;
const SWEEPS: usize = 24;

/// How far a thing reaches from the point where edges meet it.
#[derive(Clone, Copy, Default)]
pub(super) struct Room {
    pub(super) width: i64,
    pub(super) above: i64,
    pub(super) below: i64,
}

/// An edge between two different nodes.
pub(super) struct Link {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) label: Room,
}

/// The middle of a slot, and the width of its column.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub(super) x: i64,
    pub(super) y: i64,
    pub(super) width: i64,
}

pub(super) struct Layout {
    pub(super) nodes: Vec<Place>,
    /// For each link, its slots from its source on.
    pub(super) routes: Vec<Vec<Place>>,
    pub(super) width: i64,
    pub(super) height: i64,
    crossings: usize,
}

impl Layout {
    /// A crossing is as hard to follow as a good stretch of edge.
    #[inline]
    fn clutter(&self) -> usize {
        8 * self.crossings + self.routes.iter().map(Vec::len).sum::<usize>()
    }
}

struct Slot {
    column: usize,
    room: Room,
    y: i64,
    /// The slots that it is joined to, in the column to its left and in that to its right.
    neighbours: [Vec<usize>; 2],
}

/// Nodes that come earlier tend to the left.
#[inline]
pub(super) fn lay_out(nodes: &[Room], links: &[Link]) -> Layout {
    let orders = [depth_first_order(nodes.len(), links), (0..nodes.len()).collect()];
    let [deep, wide] = orders.map(|order| lay_out_ranked(nodes, links, ranks(&order, links)));
    if deep.clutter() <= wide.clutter() { deep } else { wide }
}

#[inline]
fn lay_out_ranked(nodes: &[Room], links: &[Link], ranks: Vec<usize>) -> Layout {
    let slot = |column, room| Slot { column, room, y: 0, neighbours: [Vec::new(), Vec::new()] };
    let ranked = nodes.iter().zip(ranks);
    let mut slots: Vec<_> = ranked.map(|(&room, rank)| slot(2 * rank, room)).collect();

    let mut routes = Vec::new();
    for link in links {
        let (mut last, mut route) = (link.from, Vec::new());
        while last != link.to {
            let (here, goal) = (slots[last].column, slots[link.to].column);
            let (column, side) = if here < goal { (here + 1, 1) } else { (here - 1, 0) };
            let next = if column == goal { link.to } else { slots.len() };
            if next != link.to {
                slots.push(slot(
                    column,
                    if route.is_empty() { link.label } else { Room::default() },
                ));
                route.push(next);
            }
            slots[last].neighbours[side].push(next);
            slots[next].neighbours[1 - side].push(last);
            last = next;
        }
        routes.push(route);
    }

    let mut columns = vec![Vec::new(); slots.iter().map(|it| it.column + 1).max().unwrap_or(0)];
    slots.iter().enumerate().for_each(|(index, slot)| columns[slot.column].push(index));
    let (crossings, columns) = untangle(columns, &slots);
    for _ in 0..4 * SWEEPS {
        columns.iter().chain(columns.iter().rev()).for_each(|column| settle(column, &mut slots));
    }
    Layout { crossings, ..measure(&columns, &slots, nodes.len(), &routes) }
}

/// The reverse of the order in which a search finishes the nodes. Only an edge that closes a cycle
/// leads back in it.
#[inline]
fn depth_first_order(nodes: usize, links: &[Link]) -> Vec<usize> {
    #[inline]
    fn visit(node: usize, links: &[Link], seen: &mut [bool], finished: &mut Vec<usize>) {
        if !core::mem::replace(&mut seen[node], true) {
            let out = links.iter().filter(|link| link.from == node);
            out.for_each(|link| visit(link.to, links, seen, finished));
            finished.push(node);
        }
    }
    let (mut seen, mut finished) = (vec![false; nodes], Vec::new());
    (0..nodes).for_each(|node| visit(node, links, &mut seen, &mut finished));
    finished.reverse();
    finished
}

/// Puts each node just past all its neighbours that come before it in `order`.
#[inline]
fn ranks(order: &[usize], links: &[Link]) -> Vec<usize> {
    let mut ranks = vec![None; order.len()];
    for &node in order {
        let ends = links.iter().flat_map(|link| [(link.from, link.to), (link.to, link.from)]);
        let before = ends.filter(|ends| ends.0 == node).filter_map(|ends| ranks[ends.1]).max();
        ranks[node] = Some(before.map_or(0, |rank: usize| rank + 1));
    }
    ranks.into_iter().flatten().collect()
}

/// Sorts each column by the mean position of its slots' neighbours, sweeping to and fro, and keeps
/// the orders with the fewest crossings. Gives their number too.
#[inline]
fn untangle(mut columns: Vec<Vec<usize>>, slots: &[Slot]) -> (usize, Vec<Vec<usize>>) {
    let mut positions = vec![0; slots.len()];
    let mut best = (usize::MAX, columns.clone());
    for sweep in 0..SWEEPS {
        let side = sweep % 2;
        for step in 0..columns.len() {
            let index = if side == 0 { step } else { columns.len() - 1 - step };
            let key = |&slot: &usize| {
                let near = slots[slot].neighbours[side].iter().map(|&it| 1000 * positions[it]);
                mean(near).unwrap_or(1000 * positions[slot])
            };
            columns[index].sort_by_cached_key(key);
            columns[index].iter().zip(0..).for_each(|(&slot, position)| positions[slot] = position);
        }
        let crossings = columns.iter().map(|column| crossings(column, slots, &positions)).sum();
        if crossings < best.0 {
            best = (crossings, columns.clone());
        }
    }
    best
}

/// Of the lines from a column to the next.
#[inline]
fn crossings(column: &[usize], slots: &[Slot], positions: &[i64]) -> usize {
    let (mut ends_above, mut count) = (Vec::new(), 0);
    for &slot in column {
        let ends = slots[slot].neighbours[1].iter().map(|&next| positions[next]);
        let lower = |end| ends_above.len() - ends_above.partition_point(|&it| it <= end);
        count += ends.clone().map(lower).sum::<usize>();
        ends.for_each(|end| ends_above.insert(ends_above.partition_point(|&it| it <= end), end));
    }
    count
}

/// Moves each slot of a column level with its neighbours. Slots that would then overlap move as a
/// block, to the mean of their wishes.
#[inline]
fn settle(column: &[usize], slots: &mut [Slot]) {
    // How far each slot is below the first, when all are packed.
    let mut offsets = vec![0];
    for pair in column.windows(2) {
        let apart = slots[pair[0]].room.below + GAP_Y + slots[pair[1]].room.above;
        offsets.push(offsets[offsets.len() - 1] + apart);
    }
    // The sum of each block's wishes, and how many slots it has.
    let mut blocks: Vec<(i64, i64)> = Vec::new();
    for (&slot, offset) in column.iter().zip(&offsets) {
        let near = slots[slot].neighbours.iter().flatten().map(|&it| slots[it].y);
        let mut block = (mean(near).unwrap_or(0) - offset, 1);
        while let Some(&above) = blocks.last().filter(|it| it.0 / it.1 > block.0 / block.1) {
            block = (block.0 + above.0, block.1 + above.1);
            blocks.pop();
        }
        blocks.push(block);
    }
    let tops = blocks.iter().flat_map(|&(sum, count)| (0..count).map(move |_| sum / count));
    for ((&slot, offset), top) in column.iter().zip(offsets).zip(tops) {
        slots[slot].y = top + offset;
    }
}

#[inline]
fn measure(columns: &[Vec<usize>], slots: &[Slot], nodes: usize, routes: &[Vec<usize>]) -> Layout {
    let top = slots.iter().map(|slot| slot.y - slot.room.above).min().unwrap_or(0) - GAP_Y;
    let bottom = slots.iter().map(|slot| slot.y + slot.room.below).max().unwrap_or(0) + GAP_Y;
    let (mut left, mut middles) = (GAP_Y, Vec::new());
    for column in columns {
        let width = column.iter().map(|&slot| slots[slot].room.width).max().unwrap_or(0);
        middles.push((left + width / 2, width));
        // Steep lines need more room.
        let rises = column
            .iter()
            .map(|&slot| &slots[slot])
            .flat_map(|slot| slot.neighbours[1].iter().map(|&next| (slots[next].y - slot.y).abs()));
        left += width + rises.max().map_or(GAP_Y, |rise| GAP_X + (rise / 5).min(3 * GAP_X));
    }
    let place = |slot: &Slot| {
        let (x, width) = middles[slot.column];
        Place { x, y: slot.y - top, width }
    };
    let route = |route: &Vec<usize>| route.iter().map(|&slot| place(&slots[slot])).collect();
    Layout {
        nodes: slots[..nodes].iter().map(place).collect(),
        routes: routes.iter().map(route).collect(),
        width: left,
        height: bottom - top,
        crossings: 0,
    }
}

fn mean(values: impl Iterator<Item = i64>) -> Option<i64> {
    let (sum, count) = values.fold((0, 0), |(sum, count), value| (sum + value, count + 1));
    (count > 0).then(|| (sum + count / 2).div_euclid(count))
}
