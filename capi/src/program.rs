//! Programs: compiled from source, or loaded from an image.

use std::ffi::{c_char, c_void};
use std::mem::MaybeUninit;

use keelback::{Compiler, Grant, Program};

use crate::arguments::{out, slice, text};
use crate::error::{Outcome, boundary};
use crate::handles::Handles;
use crate::status::kb_status;

pub(crate) static PROGRAMS: Handles<Program> = Handles::new("the program");

/// A verified program, which any number of VMs on any threads may share. All zeros is the null handle.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct kb_program {
    pub(crate) id: u64,
}

fn create(place: Option<&mut MaybeUninit<kb_program>>, make: impl FnOnce() -> Outcome<Program>) -> kb_status {
    boundary(|| {
        let handle = out(place)?.write(kb_program { id: 0 });
        handle.id = PROGRAMS.insert(make()?);
        Ok(())
    })
}

/// Compiles `length` bytes of source text. `file` is its name in tracebacks. On an error, `*program` is null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kb_program_compile(
    source: *const c_char,
    length: usize,
    file: *const c_char,
    program: Option<&mut MaybeUninit<kb_program>>,
) -> kb_status {
    create(program, || {
        // SAFETY: the crate's contract.
        let (source, file) = unsafe { (slice(source.cast::<u8>(), length, "the source")?, text(file, "the file")?) };
        // It is each VM that grants or withholds these.
        Ok(Compiler::new().allow(Grant::Time).allow(Grant::Random).compile(source, file)?)
    })
}

/// Copies and verifies an image, as `keelback compile` writes it. The bytes need not be trusted.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kb_program_load(
    image: *const c_void,
    length: usize,
    program: Option<&mut MaybeUninit<kb_program>>,
) -> kb_status {
    // SAFETY: the crate's contract.
    create(program, || Ok(Program::from_image(unsafe { slice(image.cast::<u8>(), length, "the image") }?)?))
}

/// Gives the program's image, which lasts until the program is freed.
#[unsafe(no_mangle)]
pub extern "C" fn kb_program_image(
    program: kb_program,
    image: Option<&mut MaybeUninit<*const c_void>>,
    length: Option<&mut MaybeUninit<usize>>,
) -> kb_status {
    boundary(|| {
        let (program, image, length) = (PROGRAMS.get(program.id)?, out(image)?, out(length)?);
        image.write(program.image().as_ptr().cast());
        length.write(program.image().len());
        Ok(())
    })
}

/// Frees the handle. VMs that have the program keep it.
#[unsafe(no_mangle)]
pub extern "C" fn kb_program_free(program: kb_program) -> kb_status {
    boundary(|| PROGRAMS.remove(program.id).map(drop))
}
