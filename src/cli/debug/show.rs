//! What the debugger prints about source, frames and values.

use keelback::Ref;

use super::{Complaint, Debugger, Outcome, number, say};

/// The lines that `list` shows on each side of the current one.
const CONTEXT: u32 = 5;

impl Debugger {
    fn source_lines(&self, frame: usize) -> Outcome<Vec<String>> {
        let lines = self.vm().source(frame).map(|source| source.lines().map(str::to_owned).collect());
        lines.ok_or_else(|| Complaint("the program is stripped, and has no source".to_owned()))
    }

    pub(super) fn show_stop(&mut self, with_instruction: bool) {
        self.show_frame(self.selected);
        if with_instruction && self.frame().line.is_some() {
            say(&format!("   {:>4}  {}", self.frame().pc, self.frame().instruction));
        }
        for position in 0..self.displays.len() {
            let shown = self.display(&self.displays[position].0);
            let (expression, old) = &mut self.displays[position];
            if *old != shown {
                say(&format!("display {expression}: {shown}  [old: {old}]"));
                *old = shown;
            }
        }
    }

    pub(super) fn show_frame(&self, position: usize) {
        let (frame, marker) = (&self.frames[position], if position == self.selected { '>' } else { ' ' });
        let lines = self.source_lines(position).unwrap_or_default();
        let (place, text) = match frame.line {
            Some(line) => (line.to_string(), lines.get((line as usize).wrapping_sub(1)).map_or("", |text| text.trim())),
            None => (format!("@{}", frame.pc), &*frame.instruction),
        };
        say(&format!("{marker} {}({place}){}()\n-> {text}", frame.file, frame.function));
    }

    pub(super) fn list(&mut self, range: &str) -> Outcome {
        let around = |line: u32| line.saturating_sub(CONTEXT).max(1);
        let (first, last) = match range.split_once(',') {
            Some((first, last)) => (number::<u32>(first)?, Some(number::<u32>(last)?)),
            None if range.is_empty() || range == "." => {
                (self.listed.filter(|_| range.is_empty()).unwrap_or(around(self.frame().line.unwrap_or(1))), None)
            }
            None => (around(number(range)?), None),
        };
        // As in pdb, a second number that is less than the first is a count.
        let last = last.filter(|&last| last >= first).unwrap_or(first.saturating_add(last.unwrap_or(2 * CONTEXT)));
        let lines = self.source_lines(self.selected)?;
        self.show_lines(&lines, first, last);
        if last as usize > lines.len() {
            say("[EOF]");
        }
        self.listed = Some(last.saturating_add(1));
        Ok(())
    }

    /// The block of the nearest `def` or `class` around the current line, or else the whole file.
    pub(super) fn list_function(&self) -> Outcome {
        let lines = self.source_lines(self.selected)?;
        let indent = |line: &str| {
            Some(line.trim_start())
                .filter(|text| !text.is_empty() && !text.starts_with(['#', ')']))
                .map(|text| line.len() - text.len())
        };
        let name = self.frame().function.rsplit('.').next().unwrap_or_default();
        let is_head = |line: &String| {
            let mut words = line
                .split(|letter: char| !letter.is_alphanumeric() && letter != '_')
                .filter(|word| !["", "async"].contains(word));
            matches!(words.next(), Some("def" | "class")) && words.next() == Some(name)
        };
        let head = lines[..lines.len().min(self.frame().line.unwrap_or(0) as usize)].iter().rposition(is_head);
        let ends = |head: usize, at: usize| indent(&lines[at]).is_some_and(|own| Some(own) <= indent(&lines[head]));
        let end = head.and_then(|head| (head + 1..lines.len()).find(|&at| ends(head, at))).unwrap_or(lines.len());
        let last = lines[..end].iter().rposition(|line| !line.trim().is_empty()).unwrap_or(0);
        self.show_lines(&lines, head.unwrap_or(0) as u32 + 1, last as u32 + 1);
        Ok(())
    }

    fn show_lines(&self, lines: &[String], first: u32, last: u32) {
        for (line, text) in (1..).zip(lines).filter(|(line, _)| (first..=last).contains(line)) {
            let place = format!("{}:{line}", self.frame().file);
            let breakpoint = if self.breakpoints.values().any(|options| options.place == place) { 'B' } else { ' ' };
            say(&format!("{line:>3} {breakpoint}{}\t{text}", if self.frame().line == Some(line) { "->" } else { "" }));
        }
    }

    fn describe(&self, value: &Ref) -> String {
        self.vm().describe(value).unwrap_or_else(|error| format!("*** repr failed: {}", error.class()))
    }

    pub(super) fn show_locals(&self, only_parameters: bool) -> Outcome {
        let mut locals = self.vm().locals(self.selected)?;
        locals.retain(|(name, _)| !only_parameters || self.frame().parameters.contains(name));
        locals.iter().for_each(|(name, value)| say(&format!("{name} = {}", self.describe(value))));
        Ok(())
    }

    pub(super) fn show_registers(&self) -> Outcome {
        let registers = self.vm().registers(self.selected)?;
        for (register, value) in registers.iter().enumerate() {
            say(&format!("r{register} = {}", value.as_ref().map_or("-".to_owned(), |value| self.describe(value))));
        }
        Ok(())
    }

    pub(super) fn show_counters(&self) {
        let vm = self.vm();
        let stats = vm.stats();
        say(&format!("instructions = {}\nbudget_used = {}", stats.instructions, vm.budget_used()));
        say(&format!(
            "heap_used = {}\nheap_peak = {}\ncollections = {}",
            stats.heap_used, stats.heap_peak, stats.collections
        ));
    }

    fn display(&self, expression: &str) -> String {
        self.repr(expression).unwrap_or_else(|Complaint(text)| format!("** raised {text} **"))
    }

    pub(super) fn edit_displays(&mut self, adds: bool, expression: &str) {
        self.displays.retain(|(own, _)| own != expression && (adds || !expression.is_empty()));
        if adds && !expression.is_empty() {
            self.displays.push((expression.to_owned(), self.display(expression)));
        }
        let shown = self.displays.iter().filter(|(own, _)| adds && (expression.is_empty() || own == expression));
        shown.for_each(|(expression, value)| say(&format!("display {expression}: {value}")));
    }
}
