//! Plain C functions, called with unboxed arguments as a signature string describes them.
//!
//! Each argument is put in a 64-bit word. A thunk, or else the portable path, moves the words to where the C calling
//! convention wants them, and gives the result as a word.

mod portable;
mod signature;
#[cfg(all(unix, any(target_arch = "x86_64", target_arch = "aarch64")))]
mod thunk;
#[cfg(not(all(unix, any(target_arch = "x86_64", target_arch = "aarch64"))))]
mod thunk {
    pub fn get(_: super::Shape) -> Option<super::Thunk> {
        None
    }
}

use std::ffi::{CStr, CString};
use std::ptr;

use keelback::{Call, HostError, Value, VmBuilder};

use crate::error::Outcome;
use crate::functions::{User, with_answer};
use signature::{MAX_PARAMETERS, Shape, Signature, Type};

type Target = unsafe extern "C" fn();
type Words = [u64; MAX_PARAMETERS];
type Thunk = unsafe extern "C" fn(Target, &Words) -> u64;

#[derive(Clone, Copy)]
pub(crate) struct Plain {
    target: Target,
    signature: Signature,
    shape: Shape,
    user: User,
    thunk: Option<Thunk>,
}

impl Plain {
    /// # Safety
    /// `target` has the type that `signature` describes.
    pub unsafe fn new(target: Target, signature: &str, user: User, allows_thunk: bool) -> Outcome<Plain> {
        let signature = Signature::parse(signature)?;
        let shape = signature.shape();
        Ok(Plain { target, signature, shape, user, thunk: allows_thunk.then(|| thunk::get(shape)).flatten() })
    }

    pub fn add(self, name: &str, builder: VmBuilder) -> VmBuilder {
        let arity = self.signature.parameters().filter(|&parameter| parameter != Type::User).count();
        builder.variadic_function(name, arity..=arity, move |call: &mut Call<'_>| self.call(call))
    }

    #[inline]
    fn call(&self, call: &mut Call<'_>) -> Result<Value, HostError> {
        let (mut words, mut texts, mut position) = (Words::default(), Vec::new(), 0);
        for (word, parameter) in words.iter_mut().zip(self.signature.parameters()) {
            *word = match parameter {
                Type::Bool => call.get::<bool>(position)?.into(),
                Type::Int32 => call.get::<i32>(position)? as u64,
                Type::Int64 => call.get::<i64>(position)? as u64,
                Type::Float => call.get::<f32>(position)?.to_bits().into(),
                Type::Double => call.get::<f64>(position)?.to_bits(),
                Type::Text => keep_text(call.get(position)?, &mut texts)?,
                Type::User => self.user.pointer().expose_provenance() as u64,
            };
            position += usize::from(parameter != Type::User);
        }
        // SAFETY: the promise made to `new`; the words are of the signature's types, and `texts` outlives the call.
        let (word, answer) = with_answer(|| unsafe {
            match self.thunk {
                Some(thunk) => thunk(self.target, &words),
                None => portable::call(self.target, &self.shape, &words),
            }
        });
        if let Some(answer) = answer {
            return *answer;
        }
        // The bits above a narrow result are undefined.
        Ok(match self.signature.result {
            None | Some(Type::User) => Value::None,
            Some(Type::Bool) => Value::Bool(word as u8 != 0),
            Some(Type::Int32) => (word as i32).into(),
            Some(Type::Int64) => (word as i64).into(),
            Some(Type::Float) => Value::Float(f32::from_bits(word as u32).into()),
            Some(Type::Double) => Value::Float(f64::from_bits(word)),
            // SAFETY: the signature says so. It may point into an argument, and `texts` is still alive.
            Some(Type::Text) => unsafe { copy_text(word) }?,
        })
    }
}

fn keep_text(text: String, texts: &mut Vec<Vec<u8>>) -> Result<u64, HostError> {
    let text = CString::new(text).map_err(|_| HostError::new("ValueError", "embedded null character"))?;
    let bytes = text.into_bytes_with_nul();
    let address = bytes.as_ptr().expose_provenance();
    texts.push(bytes);
    Ok(address as u64)
}

/// # Safety
/// `address` is 0, or that of a C string.
unsafe fn copy_text(address: u64) -> Result<Value, HostError> {
    if address == 0 {
        return Ok(Value::None);
    }
    // SAFETY: the caller's promise.
    let text = unsafe { CStr::from_ptr(ptr::with_exposed_provenance(address as usize)) }.to_str();
    text.map(Value::from).map_err(|_| HostError::new("ValueError", "the host function's result is not UTF-8"))
}
