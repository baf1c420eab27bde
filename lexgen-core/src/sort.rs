//! A heap sort. The lists that a lexer sorts are nearly always short, and the standard library's
//! sort would add several kilobytes to every program, and time to every build, for each type.

/// Items with equal keys end up in any order.
pub(crate) fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    let mut sorted = 1;
    while sorted < items.len() && key(&items[sorted - 1]) <= key(&items[sorted]) {
        sorted += 1;
    }
    if sorted >= items.len() {
        return;
    }
    for parent in (0..items.len() / 2).rev() {
        sink(items, parent, &key);
    }
    for last in (1..items.len()).rev() {
        items.swap(0, last);
        sink(&mut items[..last], 0, &key);
    }
}

fn sink<T, K: Ord>(heap: &mut [T], mut parent: usize, key: &impl Fn(&T) -> K) {
    while 2 * parent + 1 < heap.len() {
        let mut child = 2 * parent + 1;
        if child + 1 < heap.len() && key(&heap[child]) < key(&heap[child + 1]) {
            child += 1;
        }
        if key(&heap[parent]) >= key(&heap[child]) {
            break;
        }
        heap.swap(parent, child);
        parent = child;
    }
}

#[test]
fn it_sorts_every_short_list() {
    for length in 0..7 {
        for digits in 0..4usize.pow(length) {
            let mut items: alloc::vec::Vec<_> =
                (0..length).map(|at| digits >> (2 * at) & 3).collect();
            let mut expected = items.clone();
            expected.sort_unstable();
            sort_by_key(&mut items, |&item| item);
            assert_eq!(items, expected);
        }
    }
}
