//! A reply with a list of items, which are copied into it once, as they are stored.

const USUAL_ITEM_BYTES: usize = 1280;

pub struct ItemList(Vec<u8>);

impl ItemList {
    pub fn after(opening: &str, expected: usize) -> Self {
        let mut reply = Vec::with_capacity(expected * USUAL_ITEM_BYTES);
        reply.extend_from_slice(opening.as_bytes());
        reply.push(b'[');
        Self(reply)
    }

    pub fn push(&mut self, item: &[u8]) {
        if !self.0.ends_with(b"[") {
            self.0.push(b',');
        }
        self.0.extend_from_slice(item);
    }

    pub fn before(mut self, closing: &str) -> Vec<u8> {
        self.0.push(b']');
        self.0.extend_from_slice(closing.as_bytes());
        self.0
    }
}
