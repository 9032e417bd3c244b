//! Counted memory. Every byte that a VM holds comes from its [`Memory`], which refuses rather than aborts.
//!
//! The bytes come from the global allocator, or from one buffer that the host hands over. Small freed blocks
//! wait on a free list for each size, and still count as held until [`Memory::release_spares`].

mod buf;
mod int_map;
mod pieces;
mod region;
mod scratch;

pub use buf::Buf;
pub use int_map::IntMap;
pub(crate) use pieces::{move_piece, reverse_piece, valid_prefix};
pub use scratch::Scratch;

use core::alloc::Layout;
use core::cell::Cell;
use core::mem::offset_of;
use core::ptr::NonNull;

use crate::{Kind, Value};
use region::Region;

pub const ALIGN: usize = 8;
const SMALL_DEVICE: bool = cfg!(target_os = "none");
/// Sizes are rounded up to this.
pub const GRAIN: usize = 2 * size_of::<usize>();
const SIZE_CLASSES: usize = if SMALL_DEVICE { 0 } else { 16 };
/// What a general-purpose allocator spends on a block besides its bytes.
const BLOCK_OVERHEAD: usize = if SMALL_DEVICE { 0 } else { 8 };

/// What a `checked` build fills a freed block with: a handle that is stale in any heap.
const FREED: Value = Value::handle(Kind::List, u8::MAX, u32::MAX << 5);

/// Bytes that are owned but not yet initialised. Dropping a block leaks it.
#[must_use]
pub struct Block {
    start: NonNull<u8>,
    size: usize,
}

impl Block {
    /// Hands the bytes to a structure that will free them with [`Memory::free`].
    pub fn into_raw<T>(self) -> NonNull<T> {
        self.start.cast()
    }
}

/// Whether the process may take this many more bytes. Only the host can see what its allocator wastes.
#[cfg(not(target_os = "none"))]
pub type Check = alloc::boxed::Box<dyn Fn(usize) -> bool + Send>;

struct Account {
    used: Cell<usize>,
    spare: Cell<usize>,
    peak: Cell<usize>,
    /// What ordinary allocations may reach: the whole limit less `reserve`.
    limit: Cell<usize>,
    reserve: Cell<usize>,
    #[cfg(not(target_os = "none"))]
    check: core::cell::OnceCell<Check>,
    /// The bytes claimed since `check` last agreed.
    #[cfg(not(target_os = "none"))]
    unchecked: Cell<usize>,
    /// Each spare block starts with a pointer to the next.
    spares: [Cell<Option<NonNull<u8>>>; SIZE_CLASSES],
    region: Option<Region>,
}

/// A handle to one VM's account.
///
/// Contract: copies stay inside that VM, which calls [`Memory::destroy`] last of all.
#[derive(Clone, Copy)]
pub struct Memory(NonNull<Account>);

/// The words that native code changes to take a spare block, as [`Memory::allocate`] does.
#[derive(Clone, Copy)]
pub struct SpareList {
    /// Offsets from [`Memory::address`].
    pub head: usize,
    pub used: usize,
    pub spare: usize,
    /// What the block counts for.
    pub cost: usize,
}

impl SpareList {
    /// None for a size that has no list.
    pub fn of(size: usize) -> Option<SpareList> {
        let class = size.div_ceil(GRAIN).checked_sub(1).filter(|class| (0..SIZE_CLASSES).contains(class))?;
        Some(SpareList {
            head: offset_of!(Account, spares) + class * size_of::<usize>(),
            used: offset_of!(Account, used),
            spare: offset_of!(Account, spare),
            cost: (class + 1) * GRAIN + BLOCK_OVERHEAD,
        })
    }
}

fn layout(size: usize) -> Option<Layout> {
    Layout::from_size_align(size, ALIGN).ok()
}

/// Firmware need not have a global allocator, so on a small device only a region gives memory.
fn allocate_globally(size: usize) -> Option<NonNull<u8>> {
    // SAFETY: the size is not zero.
    if SMALL_DEVICE || size == 0 { None } else { NonNull::new(unsafe { alloc::alloc::alloc(layout(size)?) }) }
}

/// # Safety
/// `start` came from `allocate_globally(size)` and is not used again.
unsafe fn free_globally(start: NonNull<u8>, size: usize) {
    if !SMALL_DEVICE {
        // SAFETY: the caller's promise; the layout was valid then.
        unsafe { alloc::alloc::dealloc(start.as_ptr(), Layout::from_size_align_unchecked(size, ALIGN)) }
    }
}

impl Memory {
    /// An account that draws on `buffer`, or without one on the global allocator.
    pub fn new(buffer: Option<&'static mut [u8]>) -> Option<Memory> {
        let size = size_of::<Account>().next_multiple_of(GRAIN);
        let region = buffer.map(Region::new);
        let place = region.as_ref().map_or_else(|| allocate_globally(size), |region| region.allocate(size))?.cast();
        let account = Account {
            used: Cell::new(0),
            spare: Cell::new(0),
            peak: Cell::new(0),
            limit: Cell::new(usize::MAX),
            reserve: Cell::new(0),
            #[cfg(not(target_os = "none"))]
            check: core::cell::OnceCell::new(),
            #[cfg(not(target_os = "none"))]
            unchecked: Cell::new(0),
            spares: [const { Cell::new(None) }; SIZE_CLASSES],
            region,
        };
        // SAFETY: `place` is fresh, aligned and large enough.
        unsafe { place.write(account) };
        Some(Memory(place))
    }

    /// # Safety
    /// No copy of this handle is used again.
    pub unsafe fn destroy(self) {
        self.release_spares();
        let is_global = self.account().region.is_none();
        // SAFETY: the caller's promise.
        unsafe { self.0.drop_in_place() };
        if is_global {
            // SAFETY: `new` allocated it with this size.
            unsafe { free_globally(self.0.cast(), size_of::<Account>().next_multiple_of(GRAIN)) }
        }
    }

    #[inline(always)]
    fn account(&self) -> &Account {
        // SAFETY: by the type's contract the account is alive, and it is only ever shared.
        unsafe { self.0.as_ref() }
    }

    pub fn address(self) -> usize {
        self.0.as_ptr().expose_provenance()
    }

    pub fn used(self) -> usize {
        self.account().used.get()
    }

    pub fn peak(self) -> usize {
        self.account().peak.get().max(self.used())
    }

    pub fn limit(self) -> usize {
        self.account().limit.get()
    }

    /// A little of the limit is held in reserve, for the collector and for a handler of MemoryError.
    pub fn set_limit(self, limit: usize) {
        let (account, reserve) = (self.account(), (limit / 16).min(16 * 1024).max(limit / 128));
        account.limit.set(limit - reserve);
        account.reserve.set(reserve);
        if self.used().saturating_add(self.spare()) > self.limit() {
            self.release_spares();
        }
    }

    /// Runs `work`, which doesn't set the limit, with the reserve open to it.
    pub fn with_reserve<R>(self, work: impl FnOnce() -> R) -> R {
        let account = self.account();
        let reserve = account.reserve.take();
        let limit = account.limit.replace(self.limit() + reserve);
        let result = work();
        account.limit.set(limit);
        account.reserve.set(reserve);
        result
    }

    /// Changes the limit in force and leaves the reserve alone. Gives the old one, to be put back.
    pub(crate) fn replace_limit(self, limit: usize) -> usize {
        self.account().limit.replace(limit)
    }

    /// Counts bytes that are held elsewhere, if they fit.
    pub fn claim(self, size: usize) -> Option<()> {
        self.claim_for(size, || Some(()))
    }

    /// Counts the bytes that `take` gets, if they fit and it succeeds.
    #[inline]
    pub(crate) fn claim_for<T>(self, size: usize, take: impl FnOnce() -> Option<T>) -> Option<T> {
        let (used, account) = (self.used_with(size)?, self.account());
        let taken = take()?;
        account.used.set(used);
        account.peak.set(account.peak.get().max(used));
        Some(taken)
    }

    /// The bytes in use with `size` more, if the limit and the host allow that.
    fn used_with(self, size: usize) -> Option<usize> {
        let account = self.account();
        let used = account.used.get().checked_add(size).filter(|&used| used <= account.limit.get())?;
        if used.saturating_add(account.spare.get()) > account.limit.get() {
            self.release_spares();
        }
        #[cfg(not(target_os = "none"))]
        self.passes_check(size).then_some(())?;
        Some(used)
    }

    /// The first stays for good.
    #[cfg(not(target_os = "none"))]
    pub fn set_check(self, check: Check) {
        let _ = self.account().check.set(check);
    }

    /// The check is asked for each 32nd of the limit, and never about the reserve.
    #[cfg(not(target_os = "none"))]
    fn passes_check(self, size: usize) -> bool {
        let account = self.account();
        let Some(check) = account.check.get().filter(|_| account.reserve.get() > 0) else { return true };
        account.unchecked.set(account.unchecked.get().saturating_add(size));
        if account.unchecked.get() > self.limit() / 32 {
            if !check(size) {
                self.release_spares();
                return false;
            }
            account.unchecked.set(0);
        }
        true
    }

    pub fn disclaim(self, size: usize) {
        self.account().used.set(self.used() - size);
    }

    #[inline]
    pub fn allocate(self, size: usize) -> Option<Block> {
        let size = size.max(1).checked_next_multiple_of(GRAIN)?;
        let account = self.account();
        if let Some(list) = account.spares.get(size / GRAIN - 1)
            && let Some(start) = list.get()
        {
            // SAFETY: `free` stored the next pointer at the start of this spare block.
            list.set(unsafe { start.cast().read() });
            account.spare.set(account.spare.get() - (size + BLOCK_OVERHEAD));
            account.used.set(account.used.get() + size + BLOCK_OVERHEAD);
            return Some(Block { start, size });
        }
        self.allocate_fresh(size)
    }

    #[inline(never)]
    fn allocate_fresh(self, size: usize) -> Option<Block> {
        let take = || self.account().region.as_ref().map_or_else(|| allocate_globally(size), |r| r.allocate(size));
        Some(Block { start: self.claim_for(size.checked_add(BLOCK_OVERHEAD)?, take)?, size })
    }

    /// # Safety
    /// `start` is a block of this account that was asked for with `size`, and is not used again.
    #[inline]
    pub unsafe fn free<T>(self, start: NonNull<T>, size: usize) {
        let (start, size, account) = (start.cast(), size.max(1).next_multiple_of(GRAIN), self.account());
        self.disclaim(size + BLOCK_OVERHEAD);
        // SAFETY: the caller gives up the block, which holds at least a pointer.
        unsafe {
            if crate::checked::CHECKED {
                core::slice::from_raw_parts_mut(start.cast().as_ptr(), size / ALIGN).fill(FREED);
            }
            match (&account.region, account.spares.get(size / GRAIN - 1)) {
                (Some(region), _) => region.free(start, size),
                (None, Some(list)) => {
                    start.cast().write(list.replace(Some(start)));
                    account.spare.set(account.spare.get() + size + BLOCK_OVERHEAD);
                }
                (None, None) => free_globally(start, size),
            }
        }
    }

    /// Gives the spare blocks back to the allocator.
    pub fn release_spares(self) {
        for (class, list) in self.account().spares.iter().enumerate() {
            while let Some(start) = list.get() {
                // SAFETY: a spare block of this list's size, which starts with the next pointer.
                unsafe {
                    list.set(start.cast().read());
                    free_globally(start, (class + 1) * GRAIN);
                }
            }
        }
        self.account().spare.set(0);
    }

    /// The bytes on the free lists.
    pub fn spare(self) -> usize {
        self.account().spare.get()
    }

    /// Whether the memory is one buffer, where room that is reserved but unused can't be had for nothing.
    pub fn is_region(self) -> bool {
        SMALL_DEVICE || self.account().region.is_some()
    }

    /// Resizes the gate table's room, which its owner counts with [`Memory::claim`]. In a region the table sits
    /// at the bottom and grows in place, while all other blocks come from the top.
    ///
    /// # Safety
    /// `start` and `old` are the last call's result and size, or `old` is 0. Sizes are multiples of 32.
    pub(crate) unsafe fn resize_table(self, start: NonNull<u8>, old: usize, new: usize) -> Option<NonNull<u8>> {
        // SAFETY: the caller's promise.
        unsafe {
            match &self.account().region {
                Some(region) => region.resize_bottom(old, new),
                None if SMALL_DEVICE => None,
                None if old == 0 => allocate_globally(new),
                None if new == 0 => {
                    free_globally(start, old);
                    Some(NonNull::dangling())
                }
                None => NonNull::new(alloc::alloc::realloc(start.as_ptr(), layout(old)?, layout(new)?.size())),
            }
        }
    }
}
