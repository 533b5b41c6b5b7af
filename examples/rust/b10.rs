//! The B10 life of six units, through pywb's C interface. With FOLDER as the one that holds libpywb:
//!
//!     rustc b10.rs -L FOLDER -C link-arg=-Wl,-rpath,FOLDER
use std::ffi::CStr;
use std::os::raw::{c_char, c_void};
use std::ptr::null_mut;

const CALIBRATED: i32 = 3;
const LOWER: i32 = 1;

#[repr(C)]
#[derive(Default)]
struct Estimate {
    value: f64,
    lower: f64,
    upper: f64,
    note_count: i64,
    reserved: [f64; 4],
}

#[link(name = "pywb")]
extern "C" {
    fn pywb_error_message() -> *const c_char;
    fn pywb_data_new(time: *const f64, failed: *const u8, rows: usize, data: *mut *mut c_void) -> i32;
    fn pywb_data_free(data: *mut c_void);
    fn pywb_fit_new(data: *const c_void, model: *const c_char, fit: *mut *mut c_void) -> i32;
    fn pywb_fit_quantile(fit: *const c_void, p: f64, level: f64, method: i32, side: i32, out: *mut Estimate) -> i32;
    fn pywb_fit_free(fit: *mut c_void);
}

fn b10(hours: &[f64], failed: &[u8]) -> Result<Estimate, String> {
    assert_eq!(hours.len(), failed.len());
    let (mut data, mut fit, mut found) = (null_mut(), null_mut(), Estimate::default());
    unsafe {
        let is_done = pywb_data_new(hours.as_ptr(), failed.as_ptr(), hours.len(), &mut data) == 0
            && pywb_fit_new(data, b"weibull\0".as_ptr().cast(), &mut fit) == 0
            && pywb_fit_quantile(fit, 0.1, 0.9, CALIBRATED, LOWER, &mut found) == 0;
        pywb_fit_free(fit);
        pywb_data_free(data);
        if is_done {
            Ok(found)
        } else {
            Err(CStr::from_ptr(pywb_error_message()).to_string_lossy().into_owned())
        }
    }
}

fn main() -> Result<(), String> {
    let found = b10(&[12.0, 30.0, 45.0, 51.0, 70.0, 80.0], &[1, 1, 1, 0, 1, 0])?;
    println!("B10 life {:.6}, at least {:.6}", found.value, found.lower);
    Ok(())
}
