//! What only Lua's allocator sees, hence the `unsafe`: the memory that a script takes, and the order in which its
//! objects are made. `pairs` sorts keys that are objects by that, since their addresses differ from run to run.

use std::cell::{Cell, RefCell};
use std::ffi::{CStr, c_void};
use std::rc::Rc;

use mlua::{Lua, Value, ffi};
use rustc_hash::FxHashMap;

use crate::gpu::Budget;

/// Lua's stack never grows beyond this.
const MAX_STACK: usize = 17 << 20;
/// How far the growth of small blocks may take a script past its limit, before it is refused with no line.
const SLACK: usize = 64 << 20;
/// How far into its block of memory the address of a userdata or a thread may lie.
const MAX_HEADER: usize = 128;
/// Freed blocks below this size are kept for the next of their size, up to so many of each. The collector frees the
/// garbage of many draws at once, which the system's allocator is slow at.
const SMALL: usize = 256;
const MAX_SPARES: usize = 1024;

pub struct Ledger {
    state: *mut ffi::lua_State,
    allocator: ffi::lua_Alloc,
    allocator_data: *mut c_void,
    count: Cell<u64>,
    by_address: RefCell<FxHashMap<usize, u64>>,
    spares: RefCell<Vec<Vec<*mut c_void>>>,
    budget: Rc<Budget>,
    /// What Lua has of the budget.
    bytes: Cell<usize>,
    /// The chunk's name and the line that ran when memory was last refused. Lua calls no handler for that error.
    pub refused_at: RefCell<Option<(String, u32)>>,
}

/// Stands between a Lua state and its allocator until it is dropped.
pub struct Allocator {
    lua: Lua,
    pub ledger: Rc<Ledger>,
}

impl Allocator {
    pub fn install(lua: &Lua, budget: Rc<Budget>) -> mlua::Result<Self> {
        // Only with a limit of its own does mlua guard its calls against a refusal.
        lua.set_memory_limit(isize::MAX as usize)?;
        let (mut found, mut allocator_data) = (None, std::ptr::null_mut());
        // SAFETY: reading the allocator touches neither the stack nor any object.
        unsafe {
            lua.exec_raw::<()>((), |state| found = Some((state, ffi::lua_getallocf(state, &mut allocator_data))))?
        };
        let (state, allocator) = found.ok_or_else(|| mlua::Error::runtime("Lua has no allocator"))?;
        let (count, by_address, bytes, refused_at) = Default::default();
        let spares = RefCell::new(vec![Vec::new(); SMALL]);
        let ledger =
            Rc::new(Ledger { state, allocator, allocator_data, count, by_address, spares, budget, bytes, refused_at });
        // SAFETY: `allocate` hands a request on unchanged or refuses it, and `drop` takes it out before `ledger` goes.
        unsafe { ffi::lua_setallocf(state, allocate, Rc::as_ptr(&ledger).cast_mut().cast()) };
        Ok(Self { lua: lua.clone(), ledger })
    }
}

impl Drop for Allocator {
    fn drop(&mut self) {
        let (_keeps_state_open, ledger) = (&self.lua, &self.ledger);
        ledger.budget.change(ledger.bytes.take(), 0);
        // SAFETY: the state is open, and all its memory came from this allocator.
        unsafe { ffi::lua_setallocf(ledger.state, ledger.allocator, ledger.allocator_data) };
        for (size, blocks) in ledger.spares.take().into_iter().enumerate() {
            // SAFETY: each came from this allocator with this size, and Lua has freed it.
            blocks
                .into_iter()
                .for_each(|block| _ = unsafe { (ledger.allocator)(ledger.allocator_data, block, size, 0) });
        }
    }
}

impl Ledger {
    /// The answer to a request that the spare blocks can serve.
    fn recycle(&self, block: *mut c_void, old_size: usize, size: usize) -> Option<*mut c_void> {
        let mut spares = self.spares.borrow_mut();
        if block.is_null() {
            return spares.get_mut(size)?.pop();
        }
        let kept = spares.get_mut(old_size).filter(|kept| size == 0 && kept.len() < MAX_SPARES)?;
        kept.push(block);
        Some(std::ptr::null_mut())
    }

    /// While a stack is being moved, it cannot be asked for the line. So a block that may be one is let through, and the
    /// next new object is refused.
    fn refuses(&self, old_size: usize, size: usize) -> bool {
        let (excess, may_be_stack) =
            (self.budget.excess(size.saturating_sub(old_size)), old_size > 0 && size <= MAX_STACK);
        if size <= old_size || excess == 0 || may_be_stack {
            return size > old_size && excess > SLACK;
        }
        // SAFETY: no stack is being moved, and these two calls neither allocate nor push.
        let line_at = |level| unsafe {
            let mut frame: ffi::lua_Debug = std::mem::zeroed();
            (ffi::lua_getstack(self.state, level, &mut frame) != 0
                && ffi::lua_getinfo(self.state, c"Sl".as_ptr(), &mut frame) != 0)
                .then(|| (CStr::from_ptr(frame.source).to_string_lossy().into_owned(), frame.currentline.max(0) as u32))
        };
        self.refused_at.replace((0..16).map_while(line_at).find(|(name, _)| name.starts_with('@')));
        true
    }

    /// A number that is greater for an object that was made later. Lua's own functions come first, by address, which
    /// is a fixed order within one binary.
    pub fn rank(&self, object: &Value) -> i64 {
        let (address, by_address) = (object.to_pointer() as usize, self.by_address.borrow());
        let header = if object.is_userdata() || object.is_thread() { MAX_HEADER } else { 0 };
        let birth =
            (0..=header).step_by(size_of::<usize>()).find_map(|back| by_address.get(&address.wrapping_sub(back)));
        birth.map_or(i64::MIN.wrapping_add(address as i64), |&birth| birth as i64)
    }
}

unsafe extern "C" fn allocate(data: *mut c_void, block: *mut c_void, old_size: usize, size: usize) -> *mut c_void {
    // SAFETY: `data` is what `install` gave Lua, and the other arguments are Lua's own.
    let ledger = unsafe { &*data.cast::<Ledger>() };
    let held = if block.is_null() { 0 } else { old_size };
    if ledger.refuses(held, size) {
        return std::ptr::null_mut();
    }
    let anew = || unsafe { (ledger.allocator)(ledger.allocator_data, block, old_size, size) };
    let new = ledger.recycle(block, old_size, size).unwrap_or_else(anew);
    if size == 0 || !new.is_null() {
        let bytes = (ledger.bytes.get() + size).saturating_sub(held);
        ledger.budget.change(ledger.bytes.replace(bytes), bytes);
    }
    // For a new object, Lua gives its type in place of the old size.
    let is_object = (ffi::LUA_TTABLE as usize..=ffi::LUA_TTHREAD as usize).contains(&old_size);
    if block.is_null() && is_object && !new.is_null() {
        ledger.count.update(|count| count + 1);
        ledger.by_address.borrow_mut().insert(new as usize, ledger.count.get());
    } else if size == 0 && !block.is_null() {
        ledger.by_address.borrow_mut().remove(&(block as usize));
    }
    new
}
