//! The order in which Lua made its objects. `pairs` sorts keys that are objects by it, since their addresses, which
//! Lua itself goes by, differ from run to run. Only the allocator sees an object being made, hence the `unsafe`.

use std::cell::{Cell, RefCell};
use std::ffi::c_void;
use std::rc::Rc;

use mlua::{Lua, Value, ffi};
use rustc_hash::FxHashMap;

/// How far into its block of memory the address of a userdata or a thread may lie.
const MAX_HEADER: usize = 128;

pub struct Births {
    allocator: ffi::lua_Alloc,
    allocator_data: *mut c_void,
    count: Cell<u64>,
    by_address: RefCell<FxHashMap<usize, u64>>,
}

/// Watches a Lua state's allocator until it is dropped.
pub struct CreationOrder {
    lua: Lua,
    state: *mut ffi::lua_State,
    pub births: Rc<Births>,
}

impl CreationOrder {
    pub fn watch(lua: &Lua) -> mlua::Result<Self> {
        let (mut found, mut allocator_data) = (None, std::ptr::null_mut());
        // SAFETY: reading the allocator touches neither the stack nor any object.
        unsafe {
            lua.exec_raw::<()>((), |state| found = Some((state, ffi::lua_getallocf(state, &mut allocator_data))))?
        };
        let (state, allocator) = found.ok_or_else(|| mlua::Error::runtime("Lua has no allocator"))?;
        let births = Rc::new(Births { allocator, allocator_data, count: Cell::new(0), by_address: RefCell::default() });
        // SAFETY: `allocate` hands every request on unchanged, and `drop` takes it out again before `births` goes.
        unsafe { ffi::lua_setallocf(state, allocate, Rc::as_ptr(&births).cast_mut().cast()) };
        Ok(Self { lua: lua.clone(), state, births })
    }
}

impl Drop for CreationOrder {
    fn drop(&mut self) {
        let _keeps_state_open = &self.lua;
        // SAFETY: the state is open, and all its memory came from this allocator.
        unsafe { ffi::lua_setallocf(self.state, self.births.allocator, self.births.allocator_data) };
    }
}

impl Births {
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
    // SAFETY: `data` is what `watch` gave Lua, and the other arguments are Lua's own.
    let births = unsafe { &*data.cast::<Births>() };
    let new = unsafe { (births.allocator)(births.allocator_data, block, old_size, size) };
    // For a new object, Lua gives its type in place of the old size.
    let is_object = (ffi::LUA_TTABLE as usize..=ffi::LUA_TTHREAD as usize).contains(&old_size);
    if block.is_null() && is_object && !new.is_null() {
        births.count.update(|count| count + 1);
        births.by_address.borrow_mut().insert(new as usize, births.count.get());
    } else if size == 0 && !block.is_null() {
        births.by_address.borrow_mut().remove(&(block as usize));
    }
    new
}
