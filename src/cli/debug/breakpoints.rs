//! pdb's breakpoints: numbered, and with conditions and counts that the library knows nothing of.

use std::collections::BTreeMap;

use keelback::Breakpoint;

use super::{Complaint, Debugger, Outcome, number, say};

pub(super) type Breakpoints = BTreeMap<Breakpoint, Options>;

pub(super) struct Options {
    /// As it is shown. Breakpoints at one place have the same.
    pub place: String,
    is_temporary: bool,
    is_enabled: bool,
    condition: String,
    to_ignore: u64,
    hits: u64,
}

impl Debugger {
    pub(super) fn set_breakpoint(&mut self, text: &str, is_temporary: bool) -> Outcome {
        if text.is_empty() {
            self.list_breakpoints();
            return Ok(());
        }
        let (place, condition) = text.split_once(',').map_or((text, ""), |(place, rest)| (place.trim(), rest.trim()));
        let own_file = self.frame().file.clone();
        let (file, line) = place.rsplit_once(':').unwrap_or((&own_file, place));
        let (breakpoint, place) = if let Ok(line) = line.parse() {
            let file = if std::path::Path::new(&own_file).ends_with(file) { &own_file } else { file };
            (self.vm().break_at_line(file, line)?, format!("{file}:{line}"))
        } else {
            let (function, pc) = place.split_once('@').unwrap_or((place, "0"));
            (self.vm().break_at_pc(function, number(pc)?)?, format!("{function}@{pc}"))
        };
        say(&format!("Breakpoint {} at {place}", breakpoint.number()));
        let condition = condition.to_owned();
        self.breakpoints
            .insert(breakpoint, Options { place, is_temporary, is_enabled: true, condition, to_ignore: 0, hits: 0 });
        Ok(())
    }

    fn list_breakpoints(&self) {
        say("Num Type         Disp Enb   Where");
        for (breakpoint, options) in &self.breakpoints {
            let disposition = if options.is_temporary { "del " } else { "keep" };
            let enabled = if options.is_enabled { "yes" } else { "no " };
            say(&format!("{:<3} breakpoint   {disposition} {enabled}   at {}", breakpoint.number(), options.place));
            if !options.condition.is_empty() {
                say(&format!("\tstop only if {}", options.condition));
            }
            if options.hits > 0 {
                say(&format!(
                    "\tbreakpoint already hit {} time{}",
                    options.hits,
                    if options.hits == 1 { "" } else { "s" }
                ));
            }
        }
    }

    pub(super) fn edit_breakpoints(&mut self, command: &str, text: &str) -> Outcome {
        let (named, rest) = match command {
            "condition" | "ignore" => text.split_once(' ').unwrap_or((text, "")),
            _ => (text, ""),
        };
        let mut chosen =
            named.split_whitespace().map(|name| self.find_breakpoint(name)).collect::<Outcome<Vec<_>>>()?;
        if chosen.is_empty() && command.starts_with("cl") {
            chosen = self.breakpoints.keys().copied().collect();
        } else if chosen.is_empty() {
            return Err(Complaint("Breakpoint number expected".to_owned()));
        }
        for breakpoint in chosen {
            let Some(options) = self.breakpoints.get_mut(&breakpoint) else { continue };
            match command {
                "disable" | "enable" => options.is_enabled = command == "enable",
                "condition" => options.condition = rest.trim().to_owned(),
                "ignore" => options.to_ignore = if rest.is_empty() { 0 } else { number(rest)? },
                _ => self.delete_breakpoint(breakpoint),
            }
        }
        Ok(())
    }

    /// By number, or by place.
    fn find_breakpoint(&self, name: &str) -> Outcome<Breakpoint> {
        let is_it = |(breakpoint, options): &(&Breakpoint, &Options)| {
            name.parse() == Ok(breakpoint.number()) || std::path::Path::new(&options.place).ends_with(name)
        };
        let found = self.breakpoints.iter().find(is_it).map(|(&breakpoint, _)| breakpoint);
        found.ok_or_else(|| Complaint(format!("there is no breakpoint {name}")))
    }

    fn delete_breakpoint(&mut self, breakpoint: Breakpoint) {
        self.vm().remove_breakpoint(breakpoint);
        if let Some(options) = self.breakpoints.remove(&breakpoint) {
            say(&format!("Deleted breakpoint {} at {}", breakpoint.number(), options.place));
        }
    }

    /// The library names only the first of the breakpoints at a place, and any of them may apply.
    pub(super) fn stops_at(&mut self, first: Breakpoint) -> bool {
        let place = self.breakpoints.get(&first).map(|options| &options.place);
        let here = self.breakpoints.iter().filter(|(_, options)| Some(&options.place) == place && options.is_enabled);
        here.map(|(&breakpoint, _)| breakpoint)
            .collect::<Vec<_>>()
            .into_iter()
            .any(|breakpoint| self.applies(breakpoint))
    }

    fn applies(&mut self, breakpoint: Breakpoint) -> bool {
        let condition = &self.breakpoints[&breakpoint].condition;
        // As in pdb, a condition that fails stops the script.
        let holds = condition.is_empty() || self.repr(&format!("not ({condition}\n)")).ok().as_deref() != Some("True");
        let Some(options) = self.breakpoints.get_mut(&breakpoint) else { return false };
        options.hits += 1;
        if !holds || options.to_ignore > 0 {
            options.to_ignore -= u64::from(holds);
            return false;
        }
        if options.is_temporary {
            self.delete_breakpoint(breakpoint);
        }
        true
    }
}
