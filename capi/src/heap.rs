//! Freeing memory, and the counters.

use keelback::Vm;

use crate::arguments::write_sized;
use crate::status::kb_status;
use crate::vm::kb_vm;

/// What a VM has done so far.
#[repr(C)]
pub struct kb_stats {
    /// Set this to `sizeof(kb_stats)`.
    size: usize,
    /// The bytes that are held now, garbage included.
    heap_used: u64,
    /// The most bytes that were held at once.
    heap_peak: u64,
    /// Bytecode instructions executed, plus the work of builtins.
    instructions: u64,
    /// How often the collector ran.
    collections: u64,
    /// How many functions and loops were compiled to native code.
    jit_compiled: u64,
}

/// Collects now, unless the VM is in arena mode.
#[unsafe(no_mangle)]
pub extern "C" fn kb_vm_collect(vm: kb_vm) -> kb_status {
    vm.enter(|machine| machine.linked().map(Vm::collect))
}

/// Collects if a routine collection is due. Call it where a pause does no harm.
#[unsafe(no_mangle)]
pub extern "C" fn kb_vm_frame_sync(vm: kb_vm) -> kb_status {
    vm.enter(|machine| machine.linked().map(Vm::frame_sync).map(drop))
}

/// In arena mode, sets the mark that `kb_vm_reset_heap` goes back to.
#[unsafe(no_mangle)]
pub extern "C" fn kb_vm_mark_heap(vm: kb_vm) -> kb_status {
    vm.enter(|machine| Ok(machine.linked()?.mark_heap()?))
}

/// Drops the objects made since the mark. A script that uses a dropped object gets ReferenceError.
#[unsafe(no_mangle)]
pub extern "C" fn kb_vm_reset_heap(vm: kb_vm) -> kb_status {
    vm.enter(|machine| Ok(machine.linked()?.reset_heap()?))
}

/// Reads the counters.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kb_vm_stats(vm: kb_vm, stats: *mut kb_stats) -> kb_status {
    vm.enter(|machine| {
        let keelback::Stats { heap_used, heap_peak, instructions, collections, jit_compiled, .. } =
            machine.linked()?.stats();
        let current = kb_stats {
            size: 0,
            heap_used: heap_used as u64,
            heap_peak: heap_peak as u64,
            instructions,
            collections,
            jit_compiled,
        };
        // SAFETY: the crate's contract.
        unsafe { write_sized(stats, current) }
    })
}
