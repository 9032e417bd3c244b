//! The host functions of `examples/firmware/board.pyi`, on a simulated oven whose thermometer is a little flaky.

use keelback_interp::device::functions::Outcome;

use crate::chip::Stream;
use crate::tables::Board;
use crate::{say, say_number};

const ROOM: i32 = 20_000;
const START_BUTTON: i32 = 2;
const FAN: i32 = 5;

#[derive(Default)]
pub struct Oven {
    /// Thousandths of a degree above the room's.
    warmth: i32,
    /// In thousandths.
    duty: i32,
    pins: u32,
    readings: u32,
    milliseconds: u32,
}

fn pin_bit(pin: i32) -> Outcome<u32> {
    1u32.checked_shl(pin as u32).ok_or("no such pin")
}

impl Board for Oven {
    fn print(&mut self, text: &str) {
        say(Stream::Output, text);
    }

    fn read_sensor(&mut self, _channel: i32) -> Outcome<f64> {
        let loss = if self.pins & 1 << FAN != 0 { 5 } else { 7 };
        self.warmth += 3 * self.duty - (self.warmth >> loss);
        self.readings += 1;
        if self.readings.is_multiple_of(256) { Err("no answer") } else { Ok(f64::from(ROOM + self.warmth) / 1000.0) }
    }

    fn read_pin(&mut self, pin: i32) -> Outcome<bool> {
        Ok(self.pins & pin_bit(pin)? != 0 || pin == START_BUTTON && self.milliseconds == 500)
    }

    fn write_pin(&mut self, pin: i32, high: bool) -> Outcome<()> {
        self.pins = self.pins & !pin_bit(pin)? | if high { pin_bit(pin)? } else { 0 };
        Ok(())
    }

    fn set_duty(&mut self, _channel: i32, duty: f64) -> Outcome<()> {
        self.duty = ((duty * 1000.0) as i32).clamp(0, 1000);
        Ok(())
    }

    fn delay_ms(&mut self, milliseconds: i32) -> Outcome<()> {
        self.milliseconds = self.milliseconds.wrapping_add_signed(milliseconds);
        Ok(())
    }

    fn log(&mut self, event: &str, value: i32) -> Outcome<()> {
        say(Stream::Output, event);
        say_number(Stream::Output, " ", value.into());
        say(Stream::Output, "\n");
        Ok(())
    }
}
