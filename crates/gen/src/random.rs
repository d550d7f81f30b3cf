//! Random numbers. They are computed here, in integers of fixed width, because the programs must
//! not change with the platform or with the release of a dependency.

/// The SplitMix64 generator.
pub struct Random(u64);

fn scramble(mut bits: u64) -> u64 {
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(scramble(seed))
    }

    /// A number in `0..bound`, or 0 when that is empty.
    pub fn below(&mut self, bound: u64) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        ((u128::from(scramble(self.0)) * u128::from(bound)) >> 64) as u64
    }

    pub fn index(&mut self, length: usize) -> usize {
        self.below(length as u64) as usize
    }

    pub fn percent(&mut self, chance: u64) -> bool {
        self.below(100) < chance
    }

    /// One of `items`, which must not be empty.
    pub fn pick<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.index(items.len())]
    }
}

/// Where `index` goes in the shuffle of `0..length` that `seed` names, in constant memory: a
/// Feistel network permutes the enclosing power of four, and is repeated until it lands in range.
pub fn shuffled(mut index: u64, length: u64, seed: u64) -> u64 {
    let half = (u64::BITS - length.leading_zeros()).div_ceil(2);
    let mask = (1 << half) - 1;
    let key = scramble(seed);
    loop {
        let (mut left, mut right) = (index >> half, index & mask);
        for round in 0..4 {
            (left, right) = (right, left ^ (scramble(key ^ right ^ (round << 32)) & mask));
        }
        index = (left << half) | right;
        if index < length {
            return index;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::shuffled;

    #[test]
    fn a_shuffle_is_a_permutation() {
        for length in [1, 2, 3, 16, 17, 1000] {
            let mut order: Vec<u64> = (0..length).map(|i| shuffled(i, length, 7)).collect();
            assert!(length < 16 || !order.is_sorted());
            order.sort_unstable();
            assert!(order.into_iter().eq(0..length));
        }
    }
}
