//! Seeded choices. A library's generator may change between versions, and a seed must give the same session for ever.

/// The SplitMix64 generator.
pub(super) struct Dice(u64);

impl Dice {
    pub(super) fn new(seed: u64, stream: u64) -> Self {
        Self(Self(seed).next() ^ Self(!stream).next())
    }

    pub(super) fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }

    pub(super) fn between(&mut self, least: u32, most: u32) -> u32 {
        least + (self.next() % (u64::from(most - least) + 1)) as u32
    }

    pub(super) fn one_in(&mut self, chances: u32) -> bool {
        self.between(1, chances) == 1
    }

    pub(super) fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.between(0, choices.len() as u32 - 1) as usize].clone()
    }

    /// A number of up to `bits` bits, often at an edge where a narrower or a signed type would go wrong.
    pub(super) fn number(&mut self, bits: u32) -> u64 {
        let most = u64::MAX >> (64 - bits);
        let any = self.next() & most;
        let small = any % 200;
        self.pick(&[0, small, small, most >> 1, (most >> 1) + 1, most, any, any, any]) & most
    }

    pub(super) fn list<T>(&mut self, least: u32, most: u32, mut item: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.between(least, most)).map(|_| item(self)).collect()
    }

    pub(super) fn maybe<T>(&mut self, chances: u32, item: impl FnOnce(&mut Self) -> T) -> Option<T> {
        self.one_in(chances).then(|| item(self))
    }
}
