//! Imports, which are resolved now so that a program is one image.

use keelback_bytecode::{Helper, Import as ImageImport, Op};

use super::regions::RegionKind;
use super::{Generator, Reg};
use crate::ast::{Identifier, Import};
use crate::diagnostic::{Diagnostic, DiagnosticKind, Span};
use crate::names::Name;
use crate::program::Found;

impl Generator<'_, '_> {
    pub(super) fn import(&mut self, item: &Import) {
        let path = &self.ast.names[item.path.name];
        if self.find(path, item.path.span).is_none() {
            return self.missing_module(path, item.path.span);
        }
        let (module, _) = self.push_module(path, item.path.span);
        if let Some((root, _)) = path.split_once('.').filter(|_| !item.is_renamed) {
            self.pop_to(module);
            self.push_module(root, item.path.span);
        }
        self.store(item.binding.name, module);
        self.pop_to(module);
    }

    pub(super) fn import_from(&mut self, source: Identifier, items: &[Import]) {
        let (names, span) = (&self.ast.names, source.span);
        if source.name == Name::FUTURE {
            return;
        }
        let Some(path) = self.absolute_path(&names[source.name], span) else { return };
        let child = |item: &Import| format!("{path}.{}", &names[item.path.name]);
        if self.find(&path, span).is_none() && items.first().and_then(|item| self.find(&child(item), span)).is_none() {
            return self.missing_module(&path, span);
        }
        let (module, is_package) = self.push_module(&path, span);
        if items.is_empty() {
            let (window, own) = (self.begin_helper(Helper::ImportStar), self.push());
            self.load_module(own, ImageImport::Module(self.module_index()));
            self.push_copy(module);
            self.finish_call(window);
        }
        for item in items {
            let (name, value) = (&names[item.path.name], self.push());
            match is_package.then(|| self.find(&child(item), item.path.span)).flatten() {
                Some(submodule) => self.load_submodule(value, module, name, submodule.import),
                None => {
                    self.pop_to(value);
                    self.begin_helper(Helper::ImportFrom);
                    self.push_copy(module);
                    self.push_text(name);
                    self.finish_call(value);
                }
            }
            self.store(item.binding.name, value);
            self.pop_to(value);
        }
    }

    pub(super) fn load_module(&mut self, dst: Reg, import: ImageImport) {
        let import = self.writer.import(import);
        self.emit_extra(Op::Import, [dst, 0, 0], import);
    }

    /// Loads `package.name`. A submodule becomes that attribute only if the package has not bound the name itself.
    fn load_submodule(&mut self, dst: Reg, package: Reg, name: &str, import: ImageImport) {
        if matches!(import, ImageImport::Library(_)) {
            return self.load_module(dst, import);
        }
        let (done, absent) = (self.label(), self.enter_guarded(RegionKind::Try));
        let bound = self.begin_helper(Helper::BoundInModule);
        self.push_copy(package);
        self.push_text(name);
        self.finish_call(bound);
        self.copy(dst, bound);
        self.leave_region();
        self.jump(done);
        let exception = self.land(absent);
        self.pop_to(exception);
        self.load_module(dst, import);
        let name = self.writer.string(name);
        self.emit_extra(Op::SetAttr, [package, dst, 0], name);
        self.place(done);
    }

    /// Imports each prefix of a dotted name. Pushes the last module, and says whether it is a package.
    fn push_module(&mut self, path: &str, span: Span) -> (Reg, bool) {
        let (module, parent) = (self.push(), self.push());
        let (mut start, mut is_package) = (0, false);
        for part in path.split('.') {
            let prefix = &path[..start + part.len()];
            let found = self.find(prefix, span).unwrap_or_else(|| self.modules.add_bare_package(prefix));
            if start > 0 && matches!(found.import, ImageImport::Module(_)) {
                self.copy(parent, module);
                self.load_submodule(module, parent, part, found.import);
            }
            self.load_module(module, found.import);
            (start, is_package) = (prefix.len() + 1, found.is_package);
        }
        self.pop_to(parent);
        (module, is_package)
    }

    fn find(&mut self, path: &str, span: Span) -> Option<Found> {
        if self.error.is_some() {
            return None;
        }
        self.modules.find(path, self.writer).unwrap_or_else(|problem| {
            self.refuse_import(format!("cannot import '{path}': {problem}"), span);
            None
        })
    }

    fn absolute_path(&mut self, written: &str, span: Span) -> Option<String> {
        let rest = written.trim_start_matches('.');
        let dots = written.len() - rest.len();
        if dots == 0 {
            return Some(written.to_owned());
        }
        let mut parts: Vec<_> = self.settings.name.split('.').collect();
        let depth = parts.len() - usize::from(!self.settings.is_package);
        if dots <= depth {
            parts.truncate(depth + 1 - dots);
            parts.extend(Some(rest).filter(|rest| !rest.is_empty()));
            return Some(parts.join("."));
        }
        if self.imports_are_optional {
            self.missing_module(written, span);
        } else {
            let problem = if depth == 0 { "with no known parent package" } else { "beyond top-level package" };
            self.refuse_import(format!("attempted relative import {problem}"), span);
        }
        None
    }

    fn missing_module(&mut self, path: &str, span: Span) {
        if !self.imports_are_optional {
            if self.modules.is_withheld(path) {
                return self.refuse_import(format!("the host has not granted '{path}' (use --allow {path})"), span);
            }
            let own = if self.modules.has_resolver() { " and the program's own modules" } else { "" };
            return self.refuse_import(
                format!("No module named '{path}' (only Keelback's library{own} can be imported)"),
                span,
            );
        }
        let window = self.begin_helper(Helper::MissingModule);
        self.push_text(path);
        self.finish_call(window);
        self.pop_to(window);
    }

    fn refuse_import(&mut self, message: String, span: Span) {
        self.error.get_or_insert_with(|| Box::new(Diagnostic::new(DiagnosticKind::ImportError, message, span)));
    }
}
