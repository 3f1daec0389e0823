//! The number scanners and emitters, against the standard library.

use std::convert::Infallible;

use proptest::prelude::*;
use rs_hpp_json_core::NumberError::{Invalid, NotIntegral, TooLarge, TooSmall};
use rs_hpp_json_core::Precision;
use rs_hpp_json_core::raw::{self, Cursor, Out, parse_float, parse_integer};

fn emit(write: impl FnOnce(&mut Out<'_>)) -> String {
    let mut bytes = Vec::new();
    let Ok(()) = raw::append::<_, Infallible>(&mut bytes, (), |mut out| {
        write(&mut out);
        Ok(out)
    });
    String::from_utf8(bytes).unwrap()
}

#[test]
fn integers_of_every_length_go_out_and_come_back() {
    let edges = (0..20).flat_map(|power| [10_u64.pow(power) - 1, 10_u64.pow(power)]);
    for value in (0..20_000).chain(edges).chain([u64::MAX]) {
        let text = value.to_string();
        assert_eq!(emit(|out| out.integer(value)), text);
        let signed = (value as i64).wrapping_neg();
        assert_eq!(emit(|out| out.integer_with(signed, true, true)), format!("\"{signed}\","));
        assert_eq!(emit(|out| out.integer_with(signed, false, true)), format!("{signed},"));
        for tail in ["", ",", "]         "] {
            let input = format!("{text}{tail}");
            let mut cursor = Cursor::new(&input);
            assert_eq!((cursor.digits(), cursor.rest()), (Some(value), tail));
        }
    }
    for too_large in ["18446744073709551616", "19999999999999999999", "28446744073709551616"] {
        assert_eq!(Cursor::new(too_large).digits(), None);
    }
}

#[test]
fn shortcuts_decline_without_moving() {
    for text in ["", "-1", "01", "00", "1.5", "1e3", "12345678E3", "012345678", " 1", "é"] {
        let mut cursor = Cursor::new(text);
        assert_eq!((cursor.digits(), cursor.rest()), (None, text));
    }
    for text in ["", "-", "01", "1.", "0.", ".5", "1e", "1e+-1", "+1", "NaN", "1e999"] {
        let mut cursor = Cursor::new(text);
        assert_eq!((cursor.float::<f64>(), cursor.rest()), (None, text));
    }
}

#[test]
fn integers_are_exact_in_any_spelling() {
    for (text, expected) in [
        ("1e3", Ok(1000)),
        ("100e-2", Ok(1)),
        ("0.00120e4", Ok(12)),
        ("9007199254740993.0", Ok(9_007_199_254_740_993)),
        ("0e999999999", Ok(0)),
        ("-0.0e-99999999999999999999999", Ok(0)),
        ("-9223372036854775808", Ok(i64::MIN)),
        ("-9223372036854775809", Err(TooSmall)),
        ("9223372036854775808", Err(TooLarge)),
        ("1e99999999999999999999999", Err(TooLarge)),
        ("1e-99999999999999999999999", Err(NotIntegral)),
        ("1.0000000000000000000001", Err(NotIntegral)),
        ("1 ", Err(Invalid)),
        ("01", Err(Invalid)),
        ("", Err(Invalid)),
    ] {
        assert_eq!(parse_integer::<i64>(text), expected, "{text}");
    }
    assert_eq!(parse_integer::<u32>("-0"), Ok(0));
    assert_eq!(parse_integer::<u32>("-1"), Err(TooSmall));
    assert_eq!(parse_integer(&u128::MAX.to_string()), Ok(u128::MAX));
    assert_eq!(parse_integer(&i128::MIN.to_string()), Ok(i128::MIN));
}

#[test]
fn floats_at_the_edges() {
    assert_eq!(parse_float::<f32>("3.4028235e38"), Ok(f32::MAX));
    assert_eq!(parse_float::<f32>("3.4028236e38"), Err(TooLarge));
    assert_eq!(parse_float::<f64>("-1e309"), Err(TooSmall));
    assert_eq!(parse_float::<f64>("1e-999"), Ok(0.0));
    assert_eq!(parse_float::<f64>("inf"), Err(Invalid));
    assert_eq!(parse_float::<f64>("9007199254740993"), Ok(9_007_199_254_740_992.0));
    // Through a double this would round twice, and down.
    assert_eq!(parse_float::<f32>("16777217.000000001"), Ok(16_777_218.0));
    assert_eq!(parse_float::<f64>(&format!("0.{}15e1000001", "0".repeat(1_000_000))), Ok(1.5));

    for (value, text) in [(0.0, "0"), (-0.0, "-0"), (-3.0, "-3"), (0.1, "0.1"), (1e21, "1e+21")] {
        assert_eq!(emit(|out| out.float::<f64>(value)), text);
    }
    assert_eq!(emit(|out| out.float(9_007_199_254_740_992.0)), "9007199254740992");
    assert_eq!(emit(|out| out.float(3e10_f32)), "30000000000");
    assert_eq!(emit(|out| out.float(0.1_f32)), "0.1");
}

#[test]
fn portable_floats_survive_a_reader_of_doubles() {
    let awkward = 7.038_531e-26_f32;
    for value in [awkward, -awkward, awkward.next_up(), awkward.next_down(), 0.1, 0.0] {
        for text in [emit(|out| out.portable_float(value)), emit(|out| out.float_places(value, 40))]
        {
            assert_eq!(text.parse::<f64>().unwrap() as f32, value, "{text}");
            assert_eq!(text.parse(), Ok(value));
        }
    }
    let double = f64::from(awkward);
    assert_eq!(emit(|out| out.portable_float(double)), emit(|out| out.float(double)));
    assert_eq!(emit(|out| out.portable_float(-0.0_f32)), "-0.0");
    assert_eq!(emit(|out| out.portable_float(-0.0_f64)), "-0.0");
    assert_eq!(emit(|out| out.float_places(-0.0, 0)), "-0.0");
    assert_eq!(emit(|out| out.portable_float(0.0)), "0");
}

#[test]
#[ignore = "tries every `f32`, which takes minutes even with --release"]
fn portable_digits_lists_exactly_the_floats_that_need_them() {
    let mut buffer = zmij::Buffer::new();
    for value in (0..f32::INFINITY.to_bits()).map(f32::from_bits) {
        let survives = parse_float::<f64>(buffer.format_finite(value)).unwrap() as f32 == value;
        assert_eq!(raw::portable_digits(value).is_none(), survives, "{value}");
    }
}

#[test]
fn rounding() {
    use Precision::{DecimalPlaces as Places, SignificantDigits as Digits};
    for (text, precision, expected) in [
        ("3.14159", Places(2), "3.14"),
        ("2.675", Places(2), "2.68"),
        ("-9.996", Places(2), "-10"),
        ("1.34000000", Places(3), "1.34"),
        ("1.50", Places(3), "1.50"),
        ("0.005", Places(2), "0.01"),
        ("-0.004", Places(2), "0"),
        ("0.0009", Places(2), "0"),
        ("0.5", Places(0), "1"),
        ("0.000", Places(1), "0"),
        ("1.5e-7", Places(7), "2e-7"),
        ("1e-99999999999999999999", Places(2), "0"),
        ("1.25e+300", Places(0), "1.25e+300"),
        ("123456", Digits(2), "120000"),
        ("0.00123456", Digits(3), "0.00123"),
        ("9.99e+300", Digits(2), "1e+301"),
        ("1.2000", Digits(2), "1.2"),
        ("1.500000e-10", Digits(3), "1.5e-10"),
        ("1.500000e-10", Places(20), "1.5e-10"),
        ("1.7976931348623157e+308", Digits(15), "1.79769313486231e+308"),
        ("1.86e+308", Digits(2), "1.9e+308"),
        ("17", Digits(0), "20"),
        (
            "1234567890123456789012345678901234.56",
            Places(1),
            "1.2345678901234567890123456789012346e+33",
        ),
    ] {
        assert_eq!(emit(|out| out.rounded(text, precision)), expected, "{text} {precision:?}");
    }
    assert_eq!(emit(|out| out.float_places(2.0, 3)), "2");
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::with_cases(20_000)
    })]

    #[test]
    fn floats_read_as_core_reads_them(
        digits in any::<u64>(), shift in 0..64_u32, point in 0_usize..24, exponent in -70..70,
    ) {
        let digits = format!("{:01$}", digits >> shift, point + 1);
        let (integer, fraction) = digits.split_at(digits.len() - point);
        let dot = if point == 0 { "" } else { "." };
        let text = format!("{integer}{dot}{fraction}e{exponent}");
        prop_assert_eq!(parse_float::<f64>(&text).ok(), text.parse().ok());
        let single = text.parse().ok().filter(|value: &f32| value.is_finite());
        prop_assert_eq!(parse_float::<f32>(&text).ok(), single);
    }

    #[test]
    fn ties_and_their_neighbours_round_as_in_core(mantissa in 1_u64 << 52..1 << 53, shift in 0..9_u32) {
        for tie in [(2 * mantissa + 1) << shift, (mantissa >> 28 | 1) << (4 * shift)] {
            for text in [tie - 1, tie, tie + 1].map(|value| value.to_string()) {
                prop_assert_eq!(parse_float::<f64>(&text).ok(), text.parse().ok());
                prop_assert_eq!(parse_float::<f32>(&text).ok(), text.parse().ok());
            }
        }
    }

    #[test]
    fn numbers_survive_a_round_trip(bits in any::<u64>(), shift in 0..64_u32) {
        prop_assert_eq!(emit(|out| out.integer(bits >> shift)), (bits >> shift).to_string());
        let (double, single) = (f64::from_bits(bits), f32::from_bits(bits as u32));
        if double.is_finite() && single.is_finite() {
            prop_assert_eq!(parse_float(&emit(|out| out.float(double))), Ok(double));
            prop_assert_eq!(parse_float(&emit(|out| out.float(single))), Ok(single));
        }
    }
}
