//! The orders that have reached the scene's thread.

use std::cell::{Cell, RefCell};

use crossbeam_channel::{Receiver, TryRecvError};

use super::messages::{Order, Wish};

pub struct Inbox {
    orders: Receiver<Order>,
    waiting: RefCell<Option<Order>>,
    /// The serial and the wish of the last order that was taken.
    last: RefCell<(u64, Wish)>,
    is_closed: Cell<bool>,
}

impl Inbox {
    pub fn new(orders: Receiver<Order>) -> Self {
        Self { orders, waiting: RefCell::default(), last: RefCell::default(), is_closed: Cell::new(false) }
    }

    /// `None` once nobody is left to give orders.
    pub fn wait(&self) -> Option<Order> {
        if self.waiting.borrow().is_none() {
            self.waiting.replace(Some(self.orders.recv().ok()?));
        }
        self.collect();
        self.take().filter(|_| !self.is_closed.get())
    }

    /// Folds all that has come into one order.
    pub fn collect(&self) {
        loop {
            match self.orders.try_recv() {
                Ok(mut order) => {
                    self.waiting.take().into_iter().for_each(|earlier| order.absorb(earlier));
                    self.waiting.replace(Some(order));
                }
                Err(cause) => return self.is_closed.set(cause == TryRecvError::Disconnected),
            }
        }
    }

    pub fn take(&self) -> Option<Order> {
        let order = self.waiting.take()?;
        let mut wish = order.wish.clone();
        wish.input.end_frame();
        self.last.replace((order.serial, wish));
        Some(order)
    }

    /// The last order that was taken, without what happens only once.
    pub fn standing(&self) -> Order {
        let (serial, wish) = self.last.borrow().clone();
        Order { serial, wish, ..Order::default() }
    }

    pub fn serial(&self) -> u64 {
        self.last.borrow().0
    }

    pub fn has_save(&self) -> bool {
        self.waiting.borrow().as_ref().is_some_and(|order| order.saved.is_some())
    }

    pub fn is_closed(&self) -> bool {
        self.is_closed.get()
    }
}
