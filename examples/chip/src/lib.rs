//! What a program needs on the chip: a heap, and a way to end. `cargo run --release --target
//! thumbv6m-none-eabi --bin NAME` runs one under QEMU.

#![no_std]

use core::alloc::{GlobalAlloc, Layout};
use core::mem::MaybeUninit;
use core::sync::atomic::{AtomicUsize, Ordering};

use cortex_m_semihosting::{debug, hprintln};
use embedded_alloc::LlffHeap;

const HEAP_SIZE: usize = 10 << 10;

struct Heap {
    /// It refuses every allocation until [`run`] gives it memory.
    blocks: LlffHeap,
    most_used: AtomicUsize,
    allocations: AtomicUsize,
}

#[global_allocator]
static HEAP: Heap = Heap {
    blocks: LlffHeap::empty(),
    most_used: AtomicUsize::new(0),
    allocations: AtomicUsize::new(0),
};

// SAFETY: it only passes each call on.
unsafe impl GlobalAlloc for Heap {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller makes the promise that this call needs.
        let block = unsafe { self.blocks.alloc(layout) };
        self.most_used.store(most_heap().max(self.blocks.used()), Ordering::Relaxed);
        self.allocations.store(allocations() + 1, Ordering::Relaxed);
        block
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller makes the promise that this call needs.
        unsafe { self.blocks.dealloc(block, layout) }
    }
}

fn most_heap() -> usize {
    HEAP.most_used.load(Ordering::Relaxed)
}

/// How many allocations the program has asked for so far.
pub fn allocations() -> usize {
    HEAP.allocations.load(Ordering::Relaxed)
}

/// Runs `work` with an allocator that refuses everything, so that any allocation panics.
pub fn run_without_heap(work: fn()) -> ! {
    work();
    hprintln!("{} allocations", allocations());
    exit(debug::EXIT_SUCCESS)
}

/// Runs `work` on a short input and on a long one, which must need no more memory.
pub fn run(work: fn(rounds: usize)) -> ! {
    let memory =
        cortex_m::singleton!(: [MaybeUninit<u8>; HEAP_SIZE] = [MaybeUninit::uninit(); HEAP_SIZE]);
    // SAFETY: the memory is given out once, and nothing has been allocated yet.
    unsafe { HEAP.blocks.init(memory.unwrap().as_mut_ptr() as usize, HEAP_SIZE) };
    work(50);
    let most = most_heap();
    work(5000);
    assert_eq!(most_heap(), most);
    hprintln!("at most {} bytes of heap", most);
    exit(debug::EXIT_SUCCESS)
}

#[panic_handler]
fn panic(info: &core::panic::PanicInfo) -> ! {
    hprintln!("{}", info);
    exit(debug::EXIT_FAILURE)
}

fn exit(status: debug::ExitStatus) -> ! {
    loop {
        debug::exit(status);
    }
}
