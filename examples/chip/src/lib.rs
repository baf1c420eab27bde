//! What a program needs on the chip: a heap, and a way to end. `cargo run --release --target
//! thumbv6m-none-eabi --bin NAME` runs one under QEMU.

#![no_std]

use core::alloc::{GlobalAlloc, Layout};
use core::mem::MaybeUninit;
use core::sync::atomic::{AtomicUsize, Ordering};

use cortex_m_semihosting::{debug, hprintln};
use embedded_alloc::LlffHeap;

const HEAP_SIZE: usize = 10 << 10;

/// A heap that knows the most that it has held.
struct Heap(LlffHeap, AtomicUsize);

#[global_allocator]
static HEAP: Heap = Heap(LlffHeap::empty(), AtomicUsize::new(0));

// SAFETY: it only passes each call on.
unsafe impl GlobalAlloc for Heap {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promise is the same.
        let block = unsafe { self.0.alloc(layout) };
        self.1.store(most_heap().max(self.0.used()), Ordering::Relaxed);
        block
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: likewise.
        unsafe { self.0.dealloc(block, layout) }
    }
}

fn most_heap() -> usize {
    HEAP.1.load(Ordering::Relaxed)
}

/// Runs `work` on a short input and on a long one, which must need no more memory.
pub fn run(work: fn(rounds: usize)) -> ! {
    let memory =
        cortex_m::singleton!(: [MaybeUninit<u8>; HEAP_SIZE] = [MaybeUninit::uninit(); HEAP_SIZE]);
    // SAFETY: the memory is given out once, and nothing has been allocated yet.
    unsafe { HEAP.0.init(memory.unwrap().as_mut_ptr() as usize, HEAP_SIZE) };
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
