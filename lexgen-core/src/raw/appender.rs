//! Appends to a vector from a hot loop.

use alloc::vec::Vec;

/// Holds copies of a vector's fields, which the compiler can keep in registers. It cannot do so with the
/// vector's own, since `Vec::push` passes their address to the function that grows it.
///
/// What is pushed joins the vector when this is dropped.
pub struct Appender<'v, T> {
    vector: &'v mut Vec<T>,
    /// `start`, `next` and `end` point into the vector's buffer, in this order. All elements before `next` have been
    /// written, and `end` is the end of the capacity.
    start: *mut T,
    next: *mut T,
    end: *mut T,
}

impl<'v, T> Appender<'v, T> {
    #[inline]
    pub fn new(vector: &'v mut Vec<T>) -> Self {
        const { assert!(size_of::<T>() > 0) };
        let [start, next, end] = pointers(vector);
        Appender { vector, start, next, end }
    }

    /// The index that the next element gets.
    #[inline]
    pub fn next_index(&self) -> usize {
        // SAFETY: both point into one buffer, and `next` is not the earlier.
        unsafe { self.next.offset_from(self.start) as usize }
    }

    #[inline]
    pub fn last(&self) -> Option<&T> {
        // SAFETY: all elements before `next` have been written.
        (self.next != self.start).then(|| unsafe { &*self.next.sub(1) })
    }

    /// Makes room for `count` more elements.
    #[inline]
    pub fn reserve(&mut self, count: usize) {
        if self.end.addr() - self.next.addr() < count.saturating_mul(size_of::<T>()) {
            let length = self.next_index();
            // SAFETY: all elements before `next` have been written.
            [self.start, self.next, self.end] = unsafe { grow(self.vector, length, count) };
        }
    }

    /// Appends `value` if it `is_wanted`, without a branch on that. Otherwise `value` is leaked.
    ///
    /// It never grows the vector, since even a rare call would cost a loop many of its registers.
    ///
    /// # Panics
    /// If there is no room for another element, whether it is wanted or not.
    #[inline]
    pub fn push_if(&mut self, is_wanted: bool, value: T) {
        assert!(self.next != self.end, "no room is reserved");
        // SAFETY: `next` is before the end of the buffer.
        unsafe {
            self.next.write(value);
            self.next = self.next.add(usize::from(is_wanted));
        }
    }
}

/// The start of a vector's buffer, the end of its elements, and the end of its capacity.
#[inline]
fn pointers<T>(vector: &mut Vec<T>) -> [*mut T; 3] {
    let start = vector.as_mut_ptr();
    [start, start.wrapping_add(vector.len()), start.wrapping_add(vector.capacity())]
}

/// Makes room for `count` more elements, and returns the new [`pointers`].
///
/// # Safety
/// The first `length` elements of the vector's buffer must have been written.
#[cold]
#[inline(never)]
unsafe fn grow<T>(vector: &mut Vec<T>, length: usize, count: usize) -> [*mut T; 3] {
    // SAFETY: the caller has promised it.
    unsafe { vector.set_len(length) };
    vector.reserve(count);
    pointers(vector)
}

impl<T> Drop for Appender<'_, T> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: all elements before `next` have been written.
        unsafe { self.vector.set_len(self.next_index()) };
    }
}

#[test]
fn only_wanted_elements_join_the_vector() {
    let mut vector = alloc::vec![(0, 0_u8)];
    let mut appender = Appender::new(&mut vector);
    for number in 1..40 {
        appender.reserve(1);
        appender.push_if(number % 3 == 0, (number, 0));
        assert_eq!(
            (appender.next_index(), appender.last()),
            (number / 3 + 1, Some(&(number / 3 * 3, 0)))
        );
    }
    drop(appender);
    assert!(vector.iter().map(|it| it.0).eq((0..40).step_by(3)));
}

#[test]
#[should_panic = "no room"]
fn a_push_without_room_panics() {
    Appender::new(&mut Vec::new()).push_if(false, 1);
}
