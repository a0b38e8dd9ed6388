//! A `mat4` as a bare block of Lua's memory, and shortcuts for the commonest ways to make one. A draw has about three,
//! and as mlua's userdata each would need a finaliser, a box and a call through mlua.
//!
//! Every `unsafe` block is a call of Lua's C interface on a running state, which has room for the few values pushed.
//! Lua may jump out of a call that allocates, so nothing that needs dropping is alive across one.

use std::ffi::{c_int, c_void};

use glam::{DMat4, DVec3};
use mlua::ffi::{self, lua_State};
use mlua::{AnyUserData, Function, Lua, Table, Value};

use crate::diagnostic::Result;
use crate::script::object::metatable_of;

/// Its address is the key of the metatable in Lua's registry.
static METATABLE: u8 = 0;

fn key() -> *const c_void {
    (&raw const METATABLE).cast()
}

/// `constructors` is the table `mat4`.
pub fn install(lua: &Lua, constructors: &Table) -> Result<()> {
    let metatable = metatable_of::<DMat4>(lua)?;
    let shortcuts: [(&Table, &str, ffi::lua_CFunction); 4] = [
        (&metatable, "__mul", multiply),
        (constructors, "translate", translate),
        (constructors, "rotate", rotate),
        (constructors, "scale", scale),
    ];
    for (table, name, shortcut) in shortcuts {
        let in_full: Function = table.raw_get(name)?;
        let joined: Function = unsafe { lua.exec_raw(in_full, |state| ffi::lua_pushcclosure(state, shortcut, 1)) }?;
        table.raw_set(name, joined)?;
    }
    Ok(unsafe { lua.exec_raw(metatable, |state| ffi::lua_rawsetp(state, ffi::LUA_REGISTRYINDEX, key())) }?)
}

pub fn wrap(lua: &Lua, matrix: DMat4) -> Result<Value> {
    Ok(unsafe { lua.exec_raw((), |state| push(state, matrix)) }?)
}

pub fn peek(object: &AnyUserData) -> Option<DMat4> {
    let (lua, mut found) = (object.type_id().is_none().then(|| object.weak_lua().try_upgrade())??, None);
    unsafe { lua.exec_raw::<()>(object, |state| found = matrix_at(state, 1)) }.ok().and(found)
}

unsafe fn push(state: *mut lua_State, matrix: DMat4) {
    unsafe {
        ffi::lua_newuserdatauv(state, size_of::<DMat4>(), 0).cast::<DMat4>().write_unaligned(matrix);
        ffi::lua_rawgetp(state, ffi::LUA_REGISTRYINDEX, key());
        ffi::lua_setmetatable(state, -2);
    }
}

/// Only [`push`] gives a userdata this metatable, and a script cannot get at it without `--trust`.
unsafe fn matrix_at(state: *mut lua_State, index: c_int) -> Option<DMat4> {
    unsafe {
        if ffi::lua_type(state, index) != ffi::LUA_TUSERDATA || ffi::lua_getmetatable(state, index) == 0 {
            return None;
        }
        ffi::lua_rawgetp(state, ffi::LUA_REGISTRYINDEX, key());
        let is_matrix = ffi::lua_rawequal(state, -1, -2) != 0;
        ffi::lua_pop(state, 2);
        is_matrix.then(|| ffi::lua_touserdata(state, index).cast::<DMat4>().read_unaligned())
    }
}

unsafe fn number_at(state: *mut lua_State, index: c_int) -> Option<f64> {
    unsafe { (ffi::lua_type(state, index) == ffi::LUA_TNUMBER).then(|| ffi::lua_tonumber(state, index)) }
}

/// The last three arguments, if they begin at `first` and are numbers.
unsafe fn three_from(state: *mut lua_State, first: c_int) -> Option<DVec3> {
    unsafe {
        (ffi::lua_gettop(state) == first + 2).then_some(())?;
        Some(DVec3::new(number_at(state, first)?, number_at(state, first + 1)?, number_at(state, first + 2)?))
    }
}

/// Returns `matrix`. Without one, the full binding is called, which takes every form and explains every fault.
unsafe fn answer(state: *mut lua_State, matrix: Option<DMat4>) -> c_int {
    unsafe {
        match matrix {
            Some(matrix) => push(state, matrix),
            None => {
                ffi::lua_pushvalue(state, ffi::lua_upvalueindex(1));
                ffi::lua_insert(state, 1);
                ffi::lua_call(state, ffi::lua_gettop(state) - 1, 1);
            }
        }
    }
    1
}

unsafe extern "C-unwind" fn multiply(state: *mut lua_State) -> c_int {
    unsafe { answer(state, matrix_at(state, 1).zip(matrix_at(state, 2)).map(|(left, right)| left * right)) }
}

unsafe extern "C-unwind" fn translate(state: *mut lua_State) -> c_int {
    unsafe { answer(state, three_from(state, 1).map(DMat4::from_translation)) }
}

unsafe extern "C-unwind" fn rotate(state: *mut lua_State) -> c_int {
    unsafe {
        let turn = three_from(state, 2).and_then(DVec3::try_normalize).zip(number_at(state, 1));
        answer(state, turn.map(|(axis, angle)| DMat4::from_axis_angle(axis, angle)))
    }
}

unsafe extern "C-unwind" fn scale(state: *mut lua_State) -> c_int {
    unsafe {
        let all = number_at(state, 1).filter(|_| ffi::lua_gettop(state) == 1).map(DVec3::splat);
        answer(state, all.or_else(|| three_from(state, 1)).map(DMat4::from_scale))
    }
}
