//! What [`Op::New`](crate::ir::Op::New) makes of its parts: in native code by a [`Layout`], and at an exit by [`make`].
//!
//! | Kind | `aux` | Parts |
//! |---|---|---|
//! | list, tuple | 0, the length | the items |
//! | dict | the number of pairs | keys and values by turns, then the keys' hashes, which all differ |
//! | instance | the shape | the fields |
//! | function | 0 | the code's address, then the captures |
//! | generator | the class | the code's address, the function, then all the registers |
//! | range | 0 | three unboxed ints |
//! | cell | the class | the contents |
//! | method, slice, view, iterator | the class | three values |

use keelback_interp::code::CodeRef;
use keelback_interp::library::ClassId;
use keelback_interp::memory::{ALIGN, Buf, GRAIN};
use keelback_interp::objects::function::Function;
use keelback_interp::objects::generator::{Generator, state};
use keelback_interp::objects::instance::{FIELDS_BEFORE_SPILL, spill_bits};
use keelback_interp::objects::range::Range;
use keelback_interp::objects::sequence::INLINE_ITEMS;
use keelback_interp::objects::table::Table;
use keelback_interp::ops::iterate::mode;
use keelback_interp::{Kind, Res, Value, Vm, ty};

const WORD: usize = size_of::<Value>();
const NONE: Word = Word::Bits(Value::NONE.bits());

// The order of the payloads' words, which are little-endian.
const _: () = {
    assert!(Buf::<Value>::START_OFFSET == 0 && Buf::<Value>::LEN_OFFSET == WORD);
    assert!(Table::PAIRS_OFFSET == 0 && Table::LEN_OFFSET == WORD && Table::CAPACITY_OFFSET == 2 * WORD);
    assert!(Function::CODE_OFFSET == 0 && Function::DEFAULTS_OFFSET == WORD);
    assert!(Generator::CODE_OFFSET == 0 && Generator::SAVED_OFFSET == WORD && Generator::PC_OFFSET == 2 * WORD);
};

/// A pattern for the kinds that no `Op::New` has. They are spelt out so that a new kind must be put here or laid out.
macro_rules! never_laid_out {
    () => {
        Kind::Int
            | Kind::Float
            | Kind::None
            | Kind::Bool
            | Kind::Ellipsis
            | Kind::NotImplemented
            | Kind::Marker
            | Kind::Builtin
            | Kind::Type
            | Kind::HostFunction
            | Kind::Str
            | Kind::Wide
            | Kind::Big
            | Kind::Bytes
            | Kind::ByteArray
            | Kind::Set
            | Kind::FrozenSet
            | Kind::Shape
            | Kind::Class
            | Kind::Module
    };
}

#[derive(Clone, Copy)]
pub enum Word {
    Part(usize),
    Bits(u64),
    /// The address of the object's block.
    Block,
    /// Room that is never read.
    Spare,
}

pub struct Layout {
    pub flags: u8,
    pub aux: u32,
    pub payload: Vec<Word>,
    /// Empty if the object has none.
    pub block: Vec<Word>,
}

fn halves(low: usize, high: usize) -> Word {
    Word::Bits((high as u64) << 32 | low as u64)
}

fn parts(range: std::ops::Range<usize>) -> Vec<Word> {
    range.map(Word::Part).collect()
}

fn padded(mut words: Vec<Word>, len: usize, filler: Word) -> Vec<Word> {
    words.resize(len, filler);
    words
}

/// The mode of a view or an iterator of this class.
fn mode_of(class: u32) -> u8 {
    match ClassId(class as u16) {
        ty::ENUMERATE => mode::ENUMERATE,
        ty::DICT_ITEMS | ty::DICT_ITEMITERATOR => mode::ITEMS,
        ty::DICT_VALUES | ty::DICT_VALUEITERATOR => mode::VALUES,
        _ => mode::PLAIN,
    }
}

impl Layout {
    /// `constant` gives the value of a part that is a constant int.
    pub fn of(kind: Kind, aux: u32, count: usize, constant: impl Fn(usize) -> usize) -> Layout {
        let (dangling, zero) = (Word::Bits(ALIGN as u64), Word::Bits(0));
        let (flags, payload, block) = match kind {
            Kind::List | Kind::Dict if count == 0 => (0, vec![dangling, zero, zero], Vec::new()),
            Kind::List => {
                let capacity = count.next_multiple_of(GRAIN / WORD);
                let payload = vec![Word::Block, halves(count, 0), halves(capacity, 0)];
                (0, payload, padded(parts(0..count), capacity, Word::Spare))
            }
            Kind::Dict => {
                let pairs = aux as usize;
                let (capacity, bytes) = Table::unindexed_room(pairs).expect("the builder makes only small dicts");
                let hash = |pair| if pair < pairs { constant(2 * pairs + pair) } else { 0 };
                let mut block = padded(parts(0..2 * pairs), 2 * capacity as usize, Word::Spare);
                block.extend((0..pairs).step_by(2).map(|pair| halves(hash(pair), hash(pair + 1))));
                let payload = vec![Word::Block, halves(pairs, pairs), halves(capacity as usize, pairs)];
                return Layout { flags: 0, aux: 0, payload, block: padded(block, bytes / WORD, Word::Spare) };
            }
            Kind::Tuple if count > INLINE_ITEMS => (0, vec![Word::Block], parts(0..count)),
            Kind::Instance if spill_bits(count) > 0 => {
                let block = padded(parts(FIELDS_BEFORE_SPILL..count), 1 << spill_bits(count), NONE);
                (spill_bits(count), [parts(0..FIELDS_BEFORE_SPILL), vec![Word::Block]].concat(), block)
            }
            Kind::Instance | Kind::Cell => (0, padded(parts(0..count), 3, NONE), Vec::new()),
            Kind::Function => {
                let captures = if count > 1 { Word::Block } else { dangling };
                ((count - 1) as u8, vec![Word::Part(0), NONE, captures], parts(1..count))
            }
            Kind::Generator => {
                (state::SUSPENDED, vec![Word::Part(0), Word::Block, halves(0, count - 1)], parts(1..count))
            }
            Kind::View | Kind::Iter => (mode_of(aux), parts(0..count), Vec::new()),
            Kind::Tuple | Kind::Range | Kind::Method | Kind::Slice => (0, parts(0..count), Vec::new()),
            never_laid_out!() => unreachable!("the builder makes no {kind:?}"),
        };
        Layout { flags, aux, payload, block }
    }
}

pub fn make(vm: &mut Vm, kind: Kind, aux: u32, parts: &[Value]) -> Res<Value> {
    // SAFETY: for the kinds that ask, the builder put the address of a code object of this VM first.
    let code = || unsafe { CodeRef::from_address(parts[0].bits() as usize) };
    let three = |vm: &mut Vm| <[Value; 3]>::try_from(parts).map_err(|_| vm.misuse());
    match kind {
        Kind::List => vm.new_list(parts),
        Kind::Tuple => vm.new_tuple(parts),
        Kind::Dict => vm.build_dict(&parts[..2 * aux as usize]),
        Kind::Instance => vm.new_instance_with(aux, parts),
        Kind::Function => vm.make_function(code(), &parts[1..]),
        Kind::Generator => vm.make_generator(code(), &parts[1..]),
        Kind::Cell => vm.new_cell(parts[0]),
        Kind::Range => {
            let [start, stop, step] = three(vm)?.map(|number| vm.as_int(number).unwrap_or(0) as i64);
            vm.new_range(Range { start, stop, step })
        }
        Kind::Method | Kind::Slice | Kind::View | Kind::Iter => {
            let values = three(vm)?;
            vm.new_triple(kind, ClassId(aux as u16), mode_of(aux), values)
        }
        never_laid_out!() => Err(vm.misuse()),
    }
}
