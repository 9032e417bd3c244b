//! The functions that Cranelift calls where a processor lacks an instruction, as x86-64 without SSE4.1 does.

use cranelift_codegen::ir::LibCall;

/// None for those that need what this JIT never emits: vectors, thread-local storage, and stack probes out of line.
pub fn address(libcall: LibCall) -> Option<usize> {
    macro_rules! from_libm {
        ($name:ident($($argument:ident),*): $float:ty) => {{
            extern "C" fn $name($($argument: $float),*) -> $float {
                libm::$name($($argument),*)
            }
            $name as *const ()
        }};
    }
    unsafe extern "C" {
        fn memcpy(to: *mut u8, from: *const u8, bytes: usize) -> *mut u8;
        fn memmove(to: *mut u8, from: *const u8, bytes: usize) -> *mut u8;
        fn memset(to: *mut u8, byte: i32, bytes: usize) -> *mut u8;
        fn memcmp(left: *const u8, right: *const u8, bytes: usize) -> i32;
    }
    let function = match libcall {
        LibCall::CeilF32 => from_libm!(ceilf(x): f32),
        LibCall::CeilF64 => from_libm!(ceil(x): f64),
        LibCall::FloorF32 => from_libm!(floorf(x): f32),
        LibCall::FloorF64 => from_libm!(floor(x): f64),
        LibCall::TruncF32 => from_libm!(truncf(x): f32),
        LibCall::TruncF64 => from_libm!(trunc(x): f64),
        LibCall::NearestF32 => from_libm!(roundevenf(x): f32),
        LibCall::NearestF64 => from_libm!(roundeven(x): f64),
        LibCall::FmaF32 => from_libm!(fmaf(x, y, z): f32),
        LibCall::FmaF64 => from_libm!(fma(x, y, z): f64),
        LibCall::Memcpy => memcpy as *const (),
        LibCall::Memmove => memmove as *const (),
        LibCall::Memset => memset as *const (),
        LibCall::Memcmp => memcmp as *const (),
        LibCall::Probestack | LibCall::ElfTlsGetAddr | LibCall::ElfTlsGetOffset | LibCall::X86Pshufb => return None,
    };
    Some(function.expose_provenance())
}
