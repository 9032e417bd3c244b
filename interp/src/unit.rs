//! A loaded image, with what the VM has made from it so far. Everything is made on first use.

use core::cell::Cell;

use keelback_bytecode::{Constant, Image, Section};

use crate::code::CodeRef;
use crate::feature::is_dynamic;
use crate::heap::Marker;
use crate::library::ClassId;
use crate::memory::{Buf, IntMap, Memory};
use crate::objects::string::Text;
use crate::{Kind, Res, Sym, Value, Vm};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum UnitId {
    Prelude,
    Program,
}

/// The things that a unit keeps by number.
#[derive(Clone, Copy)]
pub(crate) enum Kept {
    Constant,
    Module,
    /// The first shape of a built-in class's instances.
    RootShape,
}

impl Kept {
    fn key(self, index: u32) -> u32 {
        index << 2 | self as u32
    }
}

pub struct Unit {
    /// Contract: the bytes outlive the VM, whose constructor sees to that.
    image: Image<'static>,
    /// Offsets of objects, which are roots.
    objects: IntMap,
    codes: IntMap,
    /// For each string, its symbol plus one, or 0 if not yet looked up. Empty for the prelude.
    symbols: Buf<u32>,
}

impl Unit {
    pub(crate) fn new(image: Image<'static>) -> Unit {
        Unit { image, objects: IntMap::default(), codes: IntMap::default(), symbols: Buf::EMPTY }
    }

    pub(crate) fn prepare_symbols(&mut self, memory: Memory) -> Option<()> {
        let count = self.image.count(Section::Strings) as usize;
        self.symbols.try_reserve(count, memory)?;
        self.symbols.resize(count, 0);
        Some(())
    }

    fn symbol_cell(&self, string: u32) -> Option<&Cell<u32>> {
        // SAFETY: in bounds; the array is reached only through these cells, and `Cell<u32>` is laid out as `u32`.
        ((string as usize) < self.symbols.len())
            .then(|| unsafe { self.symbols.start().add(string as usize).cast().as_ref() })
    }

    #[inline]
    pub(crate) fn known_symbol(&self, string: u32) -> Option<Sym> {
        self.symbol_cell(string)?.get().checked_sub(1).map(Sym)
    }

    pub(crate) fn remember_symbol(&self, string: u32, symbol: Sym) {
        if let Some(cell) = self.symbol_cell(string) {
            cell.set(symbol.0 + 1);
        }
    }

    #[inline]
    pub(crate) fn code(&self, function: u32) -> Option<CodeRef> {
        // SAFETY: `keep_code` stored the address of a code object, which lives until `free`.
        self.codes.get(function).map(|address| unsafe { CodeRef::from_address(address) })
    }

    pub(crate) fn codes(&self) -> impl Iterator<Item = CodeRef> + '_ {
        // SAFETY: as in `code`.
        self.codes.values().map(|address| unsafe { CodeRef::from_address(address) })
    }

    pub(crate) fn visit(&self, marker: &mut Marker<'_>) {
        self.objects.values().for_each(|offset| marker.visit_offset(offset as u32));
    }

    /// # Safety
    /// No code of this unit is used again.
    pub(crate) unsafe fn free(&mut self, memory: Memory) {
        // SAFETY: as in `code`, and the caller's promise.
        self.codes.values().for_each(|address| unsafe { CodeRef::from_address(address).free(memory) });
        self.codes.free(memory);
        self.objects.free(memory);
        self.symbols.free(memory);
    }
}

impl Vm {
    #[inline]
    pub(crate) fn unit(&self, unit: UnitId) -> &Unit {
        &self.units[unit as usize]
    }

    /// The `'static` is the engine's fiction: what borrows from the image must not outlive the VM.
    #[inline]
    pub fn image(&self, unit: UnitId) -> &Image<'static> {
        &self.unit(unit).image
    }

    pub fn image_text(&self, unit: UnitId, string: u32) -> Text {
        let bytes = self.image(unit).string_bytes(string).unwrap_or_default();
        // SAFETY: the verifier proved that strings are UTF-8.
        Text::borrowed(unsafe { crate::checked::assume_utf8(bytes) })
    }

    #[inline]
    pub(crate) fn kept(&self, unit: UnitId, what: Kept, index: u32) -> Option<Value> {
        self.unit(unit).objects.get(what.key(index)).map(|offset| self.heap.handle_at(offset as u32))
    }

    /// Keeps a fresh object for as long as the VM lives.
    pub(crate) fn keep_in_unit(&mut self, unit: UnitId, what: Kept, index: u32, object: Value) -> Res<()> {
        if let Some(bytes) = self.unit(unit).objects.bytes_to_fit_one() {
            let block = self.allocate(bytes)?;
            self.units[unit as usize].objects.grow_into(block, self.memory);
        }
        self.units[unit as usize].objects.insert(what.key(index), object.index() as usize);
        Ok(())
    }

    pub(crate) fn reserve_code(&mut self, unit: UnitId) -> Res<()> {
        if let Some(bytes) = self.unit(unit).codes.bytes_to_fit_one() {
            let block = self.allocate(bytes)?;
            self.units[unit as usize].codes.grow_into(block, self.memory);
        }
        Ok(())
    }

    pub(crate) fn keep_code(&mut self, code: CodeRef) {
        self.units[code.unit as usize].codes.insert(code.index, code.address());
    }

    /// What a `LoadConst`, `LoadConstWide` or `LoadHelper` gives, unless that has yet to be made.
    pub fn loaded_constant(&mut self, unit: UnitId, instr: keelback_bytecode::Instr) -> Option<Value> {
        use keelback_bytecode::Op;
        if instr.op == Op::LoadHelper {
            return self.library.helpers.get(usize::from(instr.bx())).map(|&index| Value::builtin(index.into()));
        }
        let (image, index) = (self.image(unit), if instr.op == Op::LoadConst { instr.bx().into() } else { instr.x });
        let is_immediate = match image.constant(index)? {
            Constant::Int(bytes) => bytes.len() <= 6,
            Constant::Str(string) => image.string_bytes(string)?.len() <= crate::value::SHORT_STR_BYTES,
            Constant::Bytes(_) | Constant::Tuple(_) | Constant::Keywords(_) => false,
            _ => true,
        };
        if is_immediate { self.constant(unit, index).ok() } else { self.kept(unit, Kept::Constant, index) }
    }

    /// The value of a constant. Making it is free: it happens once, and its size is that of the image.
    pub fn constant(&mut self, unit: UnitId, index: u32) -> Res<Value> {
        let known = self.kept(unit, Kept::Constant, index);
        known.map_or_else(|| self.with_reserve(|vm| vm.make_constant(unit, index)), Ok)
    }

    fn make_constant(&mut self, unit: UnitId, index: u32) -> Res<Value> {
        let value = match self.image(unit).constant(index) {
            Some(Constant::Tuple(items)) => {
                let tuple = self.new_blank_tuple(items.len())?;
                for (position, item) in items.iter().enumerate() {
                    // The verifier proved that the items are not tuples, so this goes no deeper.
                    let item = self.with_temporaries(|vm| vm.constant(unit, item))?;
                    self.fill_tuple(tuple, position, item);
                }
                tuple
            }
            Some(Constant::None) => Value::NONE,
            Some(Constant::Bool(truth)) => Value::bool(truth),
            Some(Constant::Ellipsis) => Value::ELLIPSIS,
            Some(Constant::NotImplemented) => Value::NOT_IMPLEMENTED,
            Some(Constant::Float(number)) => Value::float(number),
            Some(Constant::Int(bytes)) => match Constant::narrow_int(bytes) {
                Some(number) => self.new_wide(number)?,
                None => {
                    self.allow_big(0)?;
                    self.int_from_twos_complement(bytes.last().is_some_and(|&top| top >= 0x80), bytes)?
                }
            },
            Some(Constant::Str(string)) => self.new_str_unmetered(&self.image_text(unit, string))?,
            Some(Constant::Bytes(_)) if !is_dynamic() => return Err(self.left_out()),
            Some(Constant::Bytes(bytes)) => self.new_bytes_unmetered(Kind::Bytes, bytes)?,
            Some(Constant::Builtin(function)) => Value::builtin(function),
            Some(Constant::Type(class)) => Value::class(ClassId(class as u16)),
            Some(Constant::Missing) => Value::MISSING,
            Some(Constant::Keywords(_)) | None => return Err(self.misuse()),
        };
        if value.is_handle() {
            self.keep_in_unit(unit, Kept::Constant, index, value)?;
        }
        Ok(value)
    }
}
