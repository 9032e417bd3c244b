//! Makes in memory the statics that `aot/src/emit.rs` writes as source.

use std::any::Any;
use std::rc::Rc;

use keelback_aot::{Error, Firmware, Lowered, LoweredScript};
use keelback_interp::dispatch::form as chosen;
use keelback_interp::library as pruned;
use keelback_interp_in_place::Value;
use keelback_interp_in_place::device::tables::{self, Expect, FixedCode, Form, Runtime, Script, Thread};
use keelback_interp_in_place::library::{ClassId, FULL, Library, Member, Role, StaticClass};

/// One script, and the part of the runtime that it can reach.
pub struct Tables {
    script: &'static Script,
    pub(crate) features: u32,
    pub is_closed: bool,
    /// The image that was lowered.
    pub image: Vec<u8>,
    _flash: Flash,
    _linked: Rc<Linked>,
}

/// Stands in for statics, which a fuzzer couldn't afford to leak.
#[derive(Default)]
struct Flash(Vec<Box<dyn Any>>);

impl Flash {
    /// # Safety
    /// The result is not used once `self` is dropped.
    unsafe fn hold<T: 'static>(&mut self, items: impl IntoIterator<Item = T>) -> &'static [T] {
        let items: Vec<T> = items.into_iter().collect();
        let slice = std::ptr::from_ref(items.as_slice());
        self.0.push(Box::new(items));
        // SAFETY: moving a vector leaves its items where they are, and the caller's promise covers the rest.
        unsafe { &*slice }
    }
}

/// A runtime with the library that it was pruned to.
struct Linked {
    runtime: &'static Runtime,
    features: u32,
    library_image: Vec<u8>,
    _flash: Flash,
}

impl Linked {
    /// Also gives the scripts, which it has no use for.
    fn new(Lowered { runtime, library, scripts }: Lowered) -> (Rc<Linked>, Vec<LoweredScript>) {
        let (mut flash, features) = (Flash::default(), runtime.features);
        // SAFETY: the pass made the tables, and all that is held is used only by `Tables` that hold the result.
        let runtime = unsafe {
            let mut members = |members: &[pruned::Member]| flash.hold(members.iter().map(member));
            let modules: Vec<_> = library.modules.iter().map(|module| members(module)).collect();
            let classes: Vec<_> = (library.classes.iter())
                .map(|class| StaticClass {
                    name: class.name,
                    base: ClassId(class.base),
                    members: members(&class.members),
                })
                .collect();
            let runtime = Runtime {
                code: flash.hold(runtime.code),
                by_opcode: flash.hold(runtime.by_opcode.into_iter().map(thread)),
                library: Library {
                    image: flash.hold(runtime.records),
                    classes: flash.hold(classes),
                    modules: flash.hold(modules),
                    natives: flash.hold(library.natives.into_iter().map(|native| FULL.natives[native? as usize])),
                    helpers: flash.hold(library.helpers),
                },
            };
            &flash.hold([runtime])[0]
        };
        (Rc::new(Linked { runtime, features, library_image: library.image, _flash: flash }), scripts)
    }
}

thread_local! {
    static WHOLE_LIBRARY: Rc<Linked> =
        Linked::new(Firmware::new().loader(Firmware::library_modules()).lower().expect("these modules exist")).0;
}

impl Tables {
    /// Lowers a firmware of one script.
    pub fn lower(firmware: &Firmware) -> Result<Tables, Error> {
        let (linked, scripts) = Linked::new(firmware.lower()?);
        Ok(Tables::new(linked, scripts))
    }

    /// The same without pruning, which takes most of the time: the library is whole, and is made once.
    pub fn lower_unpruned(firmware: &Firmware) -> Result<Tables, Error> {
        let linked = WHOLE_LIBRARY.with(Rc::clone);
        let scripts = firmware.lower_scripts(&linked.library_image)?;
        Ok(Tables::new(linked, scripts))
    }

    fn new(linked: Rc<Linked>, mut scripts: Vec<LoweredScript>) -> Tables {
        let ((image, program), mut flash) = (scripts.pop().expect("the firmware has a script"), Flash::default());
        // SAFETY: the pass made the tables for this runtime, and all that is held leaves only through `Tables::script`.
        let script = unsafe {
            let code = flash.hold(program.code);
            let function = |(index, (start, words, shape)): (u32, (u32, usize, _))| {
                FixedCode::new(index, code, start as usize, words as u16, shape)
            };
            let script = Script::new(tables::Tables {
                runtime: linked.runtime,
                code,
                records: flash.hold(program.records),
                threads: flash.hold(program.forms.into_iter().map(thread)),
                constants: flash.hold(program.constants.into_iter().map(|value| Value::from_bits(value.bits()))),
                symbols: flash.hold(program.symbols),
                functions: flash.hold((0..).zip(program.functions).map(function)),
            });
            &flash.hold([script])[0]
        };
        let features = linked.features;
        let is_closed = features & keelback_interp::feature::Feature::Dynamic.bit() == 0;
        Tables { script, features, is_closed, image, _flash: flash, _linked: linked }
    }

    /// # Safety
    /// The result is not used once `self` is dropped.
    pub(crate) unsafe fn script(&self) -> &'static Script {
        self.script
    }
}

/// The variant of the same name in the other build of the runtime.
macro_rules! same_variant {
    ($value:expr, $from:ident::$kind:ident, $($name:ident $(($($field:ident $(by $convert:ident)?),+))?)+) => {
        match $value {
            $($from::$kind::$name $(($($field),+))? => $kind::$name $(($($($convert)?($field)),+))?,)+
        }
    };
}

fn member(&pruned::Member { name, index, role }: &pruned::Member) -> Member {
    let role = same_variant!(role, pruned::Role, Function StaticMethod ClassMethod Property Class Constant);
    Member { name, index, role }
}

fn thread(form: chosen::Form) -> Thread {
    let expect = |types| same_variant!(types, chosen::Expect, Ints Numbers);
    let [thread] = Thread::table([same_variant!(
        form,
        chosen::Form,
        Unused Plain(op) General(op) Constant ReadGlobal WriteGlobal Arithmetic(op, types by expect) IntArithmetic(op)
        Branch(op, types by expect) IntBranch(op) SameText(op) LoopOverRange NextInRange ReadField WriteField FindMethod
        CallHost PlainReturn CheckThen(op) ThenReturn(op) CheckThenReturn(op) AddThenCall
    )]);
    thread
}
