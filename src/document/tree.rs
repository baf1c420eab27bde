//! A list that finds an element by any running total in logarithmic time, and whose clones share
//! all that neither has changed. It is an AVL tree that is split and joined.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::ops::Range;

pub(super) trait Summary: Copy {
    const EMPTY: Self;

    /// Of one stretch of elements and the next.
    fn and(self, next: Self) -> Self;

    fn count(self) -> usize;
}

pub(super) trait Element {
    type Summary: Summary;

    fn summary(&self) -> Self::Summary;
}

pub(super) struct Tree<E: Element>(Option<Arc<Node<E>>>);

struct Node<E: Element> {
    left: Tree<E>,
    element: Arc<E>,
    right: Tree<E>,
    total: E::Summary,
    height: u8,
}

impl<E: Element> Tree<E> {
    pub(super) const EMPTY: Self = Tree(None);

    pub(super) fn total(&self) -> E::Summary {
        self.0.as_ref().map_or(E::Summary::EMPTY, |node| node.total)
    }

    fn height(&self) -> u8 {
        self.0.as_ref().map_or(0, |node| node.height)
    }

    /// The first element with which the running total `is_reached`, and the total before it.
    pub(super) fn first(
        &self,
        is_reached: impl Fn(E::Summary) -> bool,
    ) -> Option<(E::Summary, &E)> {
        let (mut tree, mut before) = (self, E::Summary::EMPTY);
        loop {
            let node = tree.0.as_ref()?;
            let with_left = before.and(node.left.total());
            let with_own = with_left.and(node.element.summary());
            if node.left.0.is_some() && is_reached(with_left) {
                tree = &node.left;
            } else if is_reached(with_own) {
                return Some((with_left, &node.element));
            } else {
                (tree, before) = (&node.right, with_own);
            }
        }
    }

    pub(super) fn get(&self, index: usize) -> Option<(E::Summary, &E)> {
        self.first(|total| total.count() > index)
    }

    /// The last element whose summary `is_wanted`, which must then hold of each stretch with it.
    pub(super) fn last(&self, is_wanted: impl Fn(E::Summary) -> bool) -> Option<(E::Summary, &E)> {
        let (mut tree, mut before) = (self, E::Summary::EMPTY);
        loop {
            let node = tree.0.as_ref()?;
            let with_left = before.and(node.left.total());
            if node.right.0.is_some() && is_wanted(node.right.total()) {
                (tree, before) = (&node.right, with_left.and(node.element.summary()));
            } else if is_wanted(node.element.summary()) {
                return Some((with_left, &node.element));
            } else {
                tree = &node.left;
            }
        }
    }

    /// Puts `new` in place of the elements in `range`.
    pub(super) fn splice(&mut self, range: Range<usize>, new: Vec<E>) {
        if range.len() == new.len() && new.len() <= usize::from(self.height()) {
            return range.zip(new).for_each(|(index, element)| self.set(index, element));
        }
        let (before, rest) = core::mem::replace(self, Tree::EMPTY).split(range.start);
        let after = rest.split(range.len()).1;
        *self = before.append(Tree::of(new.len(), &mut new.into_iter())).append(after);
    }

    fn set(&mut self, index: usize, element: E) {
        let Some(node) = self.0.as_mut().map(Arc::make_mut) else { return };
        match index.checked_sub(node.left.total().count()) {
            None => node.left.set(index, element),
            Some(0) => node.element = Arc::new(element),
            Some(past) => node.right.set(past - 1, element),
        }
        node.total = node.left.total().and(node.element.summary()).and(node.right.total());
    }

    fn of(count: usize, elements: &mut impl Iterator<Item = E>) -> Self {
        if count == 0 {
            return Tree::EMPTY;
        }
        let left = Tree::of(count / 2, elements);
        let Some(element) = elements.next() else { return left };
        Tree::node(left, Arc::new(element), Tree::of((count - 1) / 2, elements))
    }

    fn node(left: Self, element: Arc<E>, right: Self) -> Self {
        let total = left.total().and(element.summary()).and(right.total());
        let height = 1 + left.height().max(right.height());
        Tree(Some(Arc::new(Node { left, element, right, total, height })))
    }

    fn open(self) -> Option<(Self, Arc<E>, Self)> {
        let Node { left, element, right, .. } = Arc::unwrap_or_clone(self.0?);
        Some((left, element, right))
    }

    /// The first `count` elements, and the rest.
    fn split(self, count: usize) -> (Self, Self) {
        let Some((left, element, right)) = self.open() else { return (Tree::EMPTY, Tree::EMPTY) };
        match count.checked_sub(left.total().count() + 1) {
            None => {
                let (first, second) = left.split(count);
                (first, Tree::join(second, element, right))
            }
            Some(rest) => {
                let (first, second) = right.split(rest);
                (Tree::join(left, element, first), second)
            }
        }
    }

    fn append(self, other: Self) -> Self {
        let (first, rest) = other.split(1);
        match first.open() {
            Some((_, element, _)) => Tree::join(self, element, rest),
            None => self,
        }
    }

    /// Goes down the taller side until the two are about as tall, and mends the way back up.
    fn join(left: Self, element: Arc<E>, right: Self) -> Self {
        if left.height() > right.height() + 1 {
            let (outer, top, inner) = left.open().expect("it is tall");
            Tree::balanced(outer, top, Tree::join(inner, element, right))
        } else if right.height() > left.height() + 1 {
            let (inner, top, outer) = right.open().expect("it is tall");
            Tree::balanced(Tree::join(left, element, inner), top, outer)
        } else {
            Tree::node(left, element, right)
        }
    }

    /// The heights of the sides may differ by two.
    fn balanced(left: Self, element: Arc<E>, right: Self) -> Self {
        let node = Tree::node;
        if left.height() > right.height() + 1 {
            let (outer, top, inner) = left.open().expect("it is tall");
            if outer.height() >= inner.height() {
                return node(outer, top, node(inner, element, right));
            }
            let (first, middle, second) = inner.open().expect("it is the taller");
            node(node(outer, top, first), middle, node(second, element, right))
        } else if right.height() > left.height() + 1 {
            let (inner, top, outer) = right.open().expect("it is tall");
            if outer.height() >= inner.height() {
                return node(node(left, element, inner), top, outer);
            }
            let (first, middle, second) = inner.open().expect("it is the taller");
            node(node(left, element, first), middle, node(second, top, outer))
        } else {
            node(left, element, right)
        }
    }
}

impl<E: Element> Clone for Tree<E> {
    fn clone(&self) -> Self {
        Tree(self.0.clone())
    }
}

impl<E: Element> Clone for Node<E> {
    fn clone(&self) -> Self {
        let (left, element, right) = (self.left.clone(), self.element.clone(), self.right.clone());
        Node { left, element, right, total: self.total, height: self.height }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    impl Summary for usize {
        const EMPTY: usize = 0;

        fn and(self, next: usize) -> usize {
            self + next
        }

        fn count(self) -> usize {
            self
        }
    }

    impl Element for u32 {
        type Summary = usize;

        fn summary(&self) -> usize {
            1
        }
    }

    fn is_balanced(tree: &Tree<u32>) -> bool {
        tree.0.as_ref().is_none_or(|node| {
            let Node { left, right, .. } = &**node;
            left.height().abs_diff(right.height()) <= 1 && is_balanced(left) && is_balanced(right)
        })
    }

    fn listed(tree: &Tree<u32>) -> Vec<u32> {
        (0..).map_while(|index| tree.get(index)).map(|it| *it.1).collect()
    }

    #[test]
    fn it_stays_a_balanced_list_and_spares_its_clones() {
        let (mut tree, mut list, mut state) = (Tree::EMPTY, Vec::new(), 1u32);
        let mut below = |bound: usize| {
            state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            (state >> 8) as usize % bound
        };
        for round in 0..1000 {
            let start = below(list.len() + 1);
            let range = start..start + below(list.len() - start + 1).min([3, 90][below(2)]);
            let new: Vec<u32> = (100 * round..).take([below(4), below(100)][below(2)]).collect();
            let (old_tree, old_list) = (tree.clone(), list.clone());
            tree.splice(range.clone(), new.clone());
            list.splice(range, new);
            assert!(listed(&tree) == list && listed(&old_tree) == old_list && is_balanced(&tree));
        }
    }
}
