//! Makes values last as long as the program, since the codec's tables hold only `'static` references.

pub(super) fn text(text: &str) -> &'static str {
    text.to_owned().leak()
}

pub(super) fn list<T>(items: impl Iterator<Item = T>) -> &'static [T] {
    items.collect::<Vec<_>>().leak()
}

pub(super) fn value<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}
