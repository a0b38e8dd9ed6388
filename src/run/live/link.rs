//! The line to one thread that runs a scene.

use std::sync::Arc;
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, Sender, TryRecvError, unbounded};

use super::messages::{Answer, Order};
use super::{Shared, worker};
use crate::diagnostic::{Result, error};
use crate::run::strays;

/// A thread that has not looked at a save for this long is in a call that nothing can end, and is given up.
const PATIENCE: Duration = Duration::from_secs(3);
const FAREWELL: Duration = Duration::from_millis(300);

pub struct Link {
    /// `None` tells the thread to end.
    orders: Option<Sender<Order>>,
    answers: Receiver<Result<Answer>>,
    given: u64,
    done: u64,
    /// When to see whether the thread has looked at a save.
    deadline: Option<Instant>,
}

impl Link {
    pub fn start(shared: &Arc<Shared>) -> Result<Self> {
        let ((orders, inbox), (outbox, answers), shared) = (unbounded(), unbounded(), shared.clone());
        let work = move || {
            let _wakes = WakeAtEnd(shared.clone());
            let outbox = outbox;
            if let Err(failure) = worker::run(&shared, inbox, outbox.clone()) {
                let _ = outbox.send(Err(failure));
            }
        };
        let thread = std::thread::Builder::new().name("scene".to_owned()).stack_size(strays::STACK_SIZE).spawn(work);
        thread.map_err(|cause| error!(DriverError, "cannot start a thread for the scene: {cause}"))?;
        Ok(Self { orders: Some(orders), answers, given: 0, done: 0, deadline: None })
    }

    pub fn is_busy(&self) -> bool {
        self.done < self.given
    }

    pub fn give(&mut self, order: Order) {
        if order.saved.is_some() {
            self.deadline = self.deadline().or(Some(Instant::now() + PATIENCE));
        }
        self.given += 1;
        self.orders.iter().for_each(|orders| drop(orders.send(Order { serial: self.given, ..order.clone() })));
    }

    /// When the thread is to be given up, unless it looks at its orders.
    pub fn deadline(&self) -> Option<Instant> {
        self.deadline.filter(|_| self.orders.as_ref().is_some_and(|orders| !orders.is_empty()))
    }

    pub fn answer(&mut self) -> Result<Option<Answer>> {
        match self.answers.try_recv() {
            Ok(answer) => {
                let answer = answer?;
                self.done = self.done.max(answer.serial);
                self.deadline = self.deadline.filter(|_| self.is_busy());
                Ok(Some(answer))
            }
            Err(TryRecvError::Empty) => Ok(None),
            Err(TryRecvError::Disconnected) => Err(error!(DriverError, "the thread that runs the scene has failed")),
        }
    }
}

impl Drop for Link {
    fn drop(&mut self) {
        self.orders = None;
        let deadline = Instant::now() + FAREWELL;
        strays::wait_for_end(&self.answers, deadline);
    }
}

/// Also after a panic.
struct WakeAtEnd(Arc<Shared>);

impl Drop for WakeAtEnd {
    fn drop(&mut self) {
        (self.0.wake)();
    }
}
