//! Calls without generated code. Each step picks the next parameter's Rust type, so that the last makes an ordinary
//! call through a pointer of the right type, whatever the calling convention.
//!
//! Every step is unsafe for one reason: `target` must have the shape, and the arguments so far must be its first.
#![allow(clippy::useless_transmute, reason = "one of the shapes is that of `Target` itself")]

use super::signature::{Class, Shape};
use super::{Target, Words};

macro_rules! call_as {
    ($target:ident($($argument:ident: $type:ident),*) -> $result:ty) => {
        std::mem::transmute::<Target, unsafe extern "C" fn($($type),*) -> $result>($target)($($argument),*)
    };
}

macro_rules! finish {
    ($shape:ident, $target:ident $arguments:tt) => {
        match $shape.result {
            Some(Class::I32) => call_as!($target $arguments -> u32) as u64,
            Some(Class::I64) => call_as!($target $arguments -> u64),
            Some(Class::F32) => call_as!($target $arguments -> f32).to_bits() as u64,
            Some(Class::F64) => call_as!($target $arguments -> f64).to_bits(),
            None => {
                call_as!($target $arguments -> ());
                0
            }
        }
    };
}

macro_rules! step {
    ($name:ident($($argument:ident: $type:ident),*), $position:literal => $next:ident) => {
        pub unsafe fn $name<$($type),*>(target: Target, shape: &Shape, words: &Words, $($argument: $type),*) -> u64 {
            let word = words[$position];
            // SAFETY: the caller's promise.
            unsafe {
                match shape.parameters[$position] {
                    Some(Class::I32) => $next(target, shape, words, $($argument,)* word as i32),
                    Some(Class::I64) => $next(target, shape, words, $($argument,)* word as i64),
                    Some(Class::F32) => $next(target, shape, words, $($argument,)* f32::from_bits(word as u32)),
                    Some(Class::F64) => $next(target, shape, words, $($argument,)* f64::from_bits(word)),
                    None => finish!(shape, target($($argument: $type),*)),
                }
            }
        }
    };
}

step!(call(), 0 => with_one);
step!(with_one(a: A), 1 => with_two);
step!(with_two(a: A, b: B), 2 => with_three);
step!(with_three(a: A, b: B, c: C), 3 => with_four);
step!(with_four(a: A, b: B, c: C, d: D), 4 => with_five);

#[allow(clippy::too_many_arguments)]
unsafe fn with_five<A, B, C, D, E>(target: Target, shape: &Shape, _: &Words, a: A, b: B, c: C, d: D, e: E) -> u64 {
    // SAFETY: the caller's promise.
    unsafe { finish!(shape, target(a: A, b: B, c: C, d: D, e: E)) }
}
