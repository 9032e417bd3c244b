//! The read-only tables that the ahead-of-time pass generates. Only generated code should need these names.

use core::mem::MaybeUninit;

use keelback_bytecode::Image;
pub use keelback_bytecode::Op;

use crate::Value;
use crate::code::{Code, CodeRef};
pub use crate::dispatch::form::{Expect, Form};
pub use crate::dispatch::tables::Thread;
use crate::library::Library;

/// What all the programs of one firmware share.
pub struct Runtime {
    /// Its image holds only the records.
    pub library: Library,
    /// The words of the library's image.
    pub code: &'static [u32],
    /// The handlers for the library and for loaded images, up to the last opcode that they may have.
    pub by_opcode: &'static [Thread],
}

/// A program. All but `records` is read in aligned words, and so may lie in flash that allows nothing else.
pub struct Tables {
    pub runtime: &'static Runtime,
    /// Its image, without the words of code.
    pub records: &'static [u8],
    pub code: &'static [u32],
    /// The handler for each word of `code`.
    pub threads: &'static [Thread],
    /// The value of each constant that needs no memory.
    pub constants: &'static [Value],
    /// The symbol of each string.
    pub symbols: &'static [u32],
    /// The code objects of the main module's functions, which come first in the image.
    pub functions: &'static [FixedCode],
}

impl Tables {
    const fn empty(runtime: &'static Runtime) -> Tables {
        Tables { runtime, records: &[], code: &[], threads: &[], constants: &[], symbols: &[], functions: &[] }
    }
}

static NO_RUNTIME: Runtime = Runtime {
    library: Library { image: &[], classes: &[], modules: &[], natives: &[], helpers: &[] },
    code: &[],
    by_opcode: &[],
};

/// Stands in until a VM has its tables.
pub(crate) static NO_TABLES: Tables = Tables::empty(&NO_RUNTIME);

/// A script that was lowered ahead of time, with the part of the library that it can reach.
pub struct Script(pub(super) Tables);

impl Script {
    /// # Safety
    /// The ahead-of-time pass of this very version made the tables, from verified images.
    pub const unsafe fn new(tables: Tables) -> Script {
        Script(tables)
    }
}

/// A runtime for images that arrive later.
pub struct Loader(pub(super) Tables);

impl Loader {
    /// # Safety
    /// As for [`Script::new`].
    pub const unsafe fn new(runtime: &'static Runtime) -> Loader {
        Loader(Tables::empty(runtime))
    }
}

pub(super) fn open(records: &'static [u8], code: &'static [u32]) -> Option<Image<'static>> {
    // SAFETY: words are bytes too.
    let code = unsafe { core::slice::from_raw_parts(code.as_ptr().cast(), size_of_val(code)) };
    Some(Image::open(records)?.with_code(code))
}

/// A code object that is never written. It hides the cells, which would make the linker put it in RAM.
#[repr(C, align(8))]
pub struct FixedCode(MaybeUninit<[*const (); size_of::<Code>() / size_of::<usize>()]>);

// SAFETY: nothing writes to it, nor to what it points at.
unsafe impl Sync for FixedCode {}

impl FixedCode {
    /// `shape` is the function's registers, positional and named parameters, captures and flags.
    pub const fn new(index: u32, code: &'static [u32], start: usize, words: u16, shape: [u8; 5]) -> FixedCode {
        let code = Code::fixed(index, crate::dispatch::Ip::at(&code[start]), words, shape);
        // SAFETY: the sizes are equal, and any bytes will do.
        FixedCode(unsafe { core::mem::transmute::<Code, MaybeUninit<[*const (); _]>>(code) })
    }

    #[inline]
    pub(crate) fn get(&'static self) -> CodeRef {
        // SAFETY: it is a code object that lives for good, and whose cells a device never sets.
        unsafe { CodeRef::from_address(core::ptr::from_ref(self).expose_provenance()) }
    }
}
