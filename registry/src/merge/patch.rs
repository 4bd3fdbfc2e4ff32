//! The two ways in which a file changes what it inherits.

use indexmap::IndexMap;

use crate::parse::diagnostic::{Code, Origin, Problems};

/// Copies from the patch to the target each of these keys that the patch has.
macro_rules! copy_given_keys {
    ($target:expr, $patch:expr, $($key:ident),*) => {$(
        if let Some(value) = &$patch.$key {
            $target.$key = value.clone().into();
        }
    )*};
}
pub(super) use copy_given_keys;

/// Removes the tables or entries that a `remove` key names.
pub(super) fn remove<T>(items: &mut IndexMap<String, T>, names: &[String], origin: &Origin, problems: &mut Problems) {
    for name in names {
        if items.shift_remove(name).is_none() {
            problems.add(Code::Dangling, &origin.at(&["remove"]), format!("there is no `{name}` to remove"));
        }
    }
}
