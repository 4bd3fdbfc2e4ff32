//! Seeded choices. A library's generator may change between versions, and a seed must give the same session for ever.

/// The SplitMix64 generator.
pub(super) struct Dice(u64);

impl Dice {
    /// Each `stream` of a seed gives a different series of choices.
    pub(super) fn new(seed: u64, stream: u64) -> Self {
        Self(Self(seed).next() ^ Self(!stream).next())
    }

    pub(super) fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }

    /// A number from `least` to `most`, both included.
    pub(super) fn between(&mut self, least: u32, most: u32) -> u32 {
        let count = u64::from(most - least) + 1;
        least + (self.next() % count) as u32
    }

    pub(super) fn one_in(&mut self, odds: u32) -> bool {
        self.between(1, odds) == 1
    }

    pub(super) fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        let position = self.between(0, choices.len() as u32 - 1);
        choices[position as usize].clone()
    }

    /// A number of up to `bits` bits, often at an edge where a narrower or a signed type would go wrong.
    pub(super) fn number(&mut self, bits: u32) -> u64 {
        let most = u64::MAX >> (64 - bits);
        let any = self.next() & most;
        let small = any % 200;
        let most_signed = most >> 1;
        self.pick(&[0, small, small, most_signed, most_signed + 1, most, any, any, any]) & most
    }

    /// A list of `least` to `most` items.
    pub(super) fn list<T>(&mut self, least: u32, most: u32, mut item: impl FnMut(&mut Self) -> T) -> Vec<T> {
        let length = self.between(least, most);
        (0..length).map(|_| item(self)).collect()
    }

    /// An item one time in `odds`, and otherwise nothing.
    pub(super) fn maybe<T>(&mut self, odds: u32, item: impl FnOnce(&mut Self) -> T) -> Option<T> {
        if self.one_in(odds) { Some(item(self)) } else { None }
    }

    /// A list that has one item one time in `odds`, and is otherwise empty.
    pub(super) fn none_or_one<T>(&mut self, odds: u32, item: impl FnOnce(&mut Self) -> T) -> Vec<T> {
        if self.one_in(odds) { vec![item(self)] } else { Vec::new() }
    }

    /// Keeps each of the items one time in `odds`.
    pub(super) fn subset<T: Clone>(&mut self, odds: u32, items: &[T]) -> Vec<T> {
        let mut kept = Vec::new();
        for item in items {
            if self.one_in(odds) {
                kept.push(item.clone());
            }
        }
        kept
    }
}
