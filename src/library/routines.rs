//! The predeclared routines. A row gives the name, the effect, the signatures and a line of help.

use super::{Description, Effect, Unit};

macro_rules! routines {
    ($($units:tt { $($(#[$spelling:meta])* $id:ident: $effect:ident $signatures:tt $help:literal;)* })*) => {
        /// A predeclared routine. Its name is that of the variant, in lower case.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::IntoStaticStr, strum::VariantArray)]
        #[strum(serialize_all = "lowercase")]
        pub enum Builtin {
            $($($(#[$spelling])* $id,)*)*
        }

        impl Builtin {
            pub fn description(self) -> &'static Description {
                use Unit::{Crt, DateUtils, Dos, Math, Ratpas, Standard, StrUtils, SysUtils, System};
                match self {
                    $($(Builtin::$id => &Description {
                        units: &$units,
                        effect: Effect::$effect,
                        signatures: &$signatures,
                        help: $help,
                    },)*)*
                }
            }
        }
    };
}

routines! {
    [Standard, System] {
        Abs: Pure ["(n: integer): integer", "(x: real): real"] "The number without its sign.";
        Sqr: Pure ["(n: integer): integer", "(x: real): real"] "The number times itself.";
        Sin: Pure ["(x: real): real"] "The sine of an angle in radians.";
        Cos: Pure ["(x: real): real"] "The cosine of an angle in radians.";
        Exp: Pure ["(x: real): real"] "e to the power x.";
        Ln: Pure ["(x: real): real"] "The natural logarithm of a positive number.";
        Sqrt: Pure ["(x: real): real"] "The square root of a number that is not negative.";
        Arctan: Pure ["(x: real): real"] "The angle, in radians, whose tangent is x.";
        Trunc: Pure ["(x: real): integer"] "The whole part of x.";
        Round: Pure ["(x: real): integer"] "The nearest integer. A half goes away from zero, but to the even neighbour in everyday Pascal.";
        Ord: Pure ["(value: ordinal): integer"] "The number of a character, truth value or enumerated value.";
        Chr: Pure ["(n: integer): char"] "The character with this number.";
        Succ: Pure ["(value: ordinal): ordinal"] "The next value of the type.";
        Pred: Pure ["(value: ordinal): ordinal"] "The value before, in its type.";
        Odd: Pure ["(n: integer): boolean"] "Whether n is odd.";
        Eof: Files [": boolean", "(var f: file): boolean"] "Whether nothing is left to read.";
        Eoln: Files [": boolean", "(var f: text): boolean"] "Whether nothing is left to read on this line.";
        Read: Files ["(variables)", "(var f: file; variables)"] "Reads a value into each variable.";
        Readln: Files ["(variables)", "(var f: text; variables)"] "Reads a value into each variable, if any, and skips the rest of the line.";
        Write: Files ["(values)", "(var f: file; values)"] "Writes each value. In text, `x:width` and `x:width:places` lay it out.";
        Writeln: Files ["(values)", "(var f: text; values)"] "Writes each value, if any, and ends the line.";
        Reset: Files ["(var f: file)"] "Opens a file at its start, to read it.";
        Rewrite: Files ["(var f: file)"] "Empties a file, and opens it for writing.";
        New: Changes ["(out p: pointer)"] "Makes a variable, and lets p point to it. Tags after p fix its variants. Everyday Pascal also has `p := new(pointertype)`.";
        Dispose: Changes ["(p: pointer)"] "Gives back the variable that p points to.";
        Pack: Changes ["(var a: array; start: ordinal; out z: packed array)"] "Fills z from the elements of a, from start on.";
        Unpack: Changes ["(var z: packed array; var a: array; start: ordinal)"] "Copies z into a, from start on.";
    }
    [Standard] {
        Page: Files ["", "(var f: text)"] "Starts a new page of text.";
        Get: Files ["(var f: file)"] "Moves `f^` to the next component.";
        Put: Files ["(var f: file)"] "Appends `f^` to the file.";
    }
    [System] {
        Exit: Leaves ["", "(result)"] "Leaves the routine, after setting a function's result if one is given.";
        Break: Leaves [""] "Leaves the innermost loop.";
        Continue: Leaves [""] "Goes on with the next turn of the innermost loop.";
        Halt: Leaves ["(code: longint = 0)"] "Ends the program. A code other than 0 is reported, with exit status 4.";
        RunError: Leaves ["(code: word = 0)"] "Stops the program with a run-time error of this number.";
        Assert: Outside ["(condition: boolean; message: string = '')"] "Stops the program if the condition is false. Pascal needs `{$assertions on}` for that.";
        Inc: Changes ["(var value: ordinal; step: integer = 1)"] "Adds to a variable.";
        Dec: Changes ["(var value: ordinal; step: integer = 1)"] "Subtracts from a variable.";
        Include: Changes ["(var s: set; member: ordinal)"] "Puts a member into a set.";
        Exclude: Changes ["(var s: set; member: ordinal)"] "Takes a member out of a set.";
        Low: Pure ["(type or variable): ordinal"] "The first value of an ordinal type, or the first index of an array or string.";
        High: Pure ["(type or variable): ordinal"] "The last value of an ordinal type, or the last index of an array or string.";
        SizeOf: Pure ["(type or variable): int64"] "The size in bytes, as Free Pascal has it.";
        Default: Pure ["(type): type"] "The value of a type that is all zeros.";
        Addr: Pure ["(var x): pointer"] "The same as `@x`.";
        Assigned: Pure ["(p: pointer): boolean"] "Whether a pointer or a procedural value is other than nil.";
        FillChar: Changes ["(out x; count: int64; value: byte)", "(out x; count: int64; value: char)", "(out x; count: int64; value: boolean)"] "Sets count bytes of x to one value.";
        FillByte: Changes ["(out x; count: int64; value: byte)"] "Sets count bytes of x to one value.";
        FillWord: Changes ["(out x; count: int64; value: word)"] "Sets count pairs of bytes of x to one value.";
        FillDWord: Changes ["(out x; count: int64; value: longword)"] "Sets count groups of four bytes of x to one value.";
        FillQWord: Changes ["(out x; count: int64; value: qword)"] "Sets count groups of eight bytes of x to one value.";
        Move: Changes ["(const source; out target; count: int64)"] "Copies count bytes. The two parts may overlap.";
        CompareByte: Pure ["(const a, b; count: int64): int64"] "Less than, equal to or more than 0, as the first count bytes of a compare with those of b.";
        Length: Pure ["(s: string): int64", "(a: array): int64"] "The number of bytes in a string, or of elements in an array.";
        SetLength: Changes ["(var s: string; length: int64)", "(var a: array; lengths: int64)"] "Changes the length of a string or a dynamic array. New elements are zero.";
        Copy: Pure ["(s: string; index, count: int64): string", "(s: string; index: int64): string", "(a: array; index, count: int64): array", "(a: array): array"] "At most count characters or elements, from index on.";
        Slice: Pure ["(var a: array; count: int64): array"] "The first elements of a, to pass for an open array.";
        Concat: Pure ["(strings): string", "(arrays): array"] "The strings or the dynamic arrays, joined.";
        Pos: Pure ["(part, s: string; from: int64 = 1): int64"] "Where part first stands in s, or 0.";
        Insert: Changes ["(part: string; var s: string; index: int64)", "(element; var a: array; index: int64)"] "Puts something in before the place index.";
        Delete: Changes ["(var s: string; index, count: int64)", "(var a: array; index, count: int64)"] "Takes out at most count characters or elements, from index on.";
        Str: Changes ["(value:width:places; out s: string)"] "Makes the text that Free Pascal writes for a number, truth value or enumerated value.";
        WriteStr: Changes ["(out s: string; values)"] "Makes the text that Free Pascal writes for some values.";
        Val: Changes ["(s: string; out number; out code: integer)", "(s: string; out number)"] "Reads a number from s. The code is 0, or the place of the first wrong character.";
        UpCase: Pure ["(c: char): char", "(s: string): string"] "The text with a to z as capitals.";
        LowerCase: Pure ["(c: char): char", "(s: string): string"] "The text with A to Z as small letters.";
        StringOfChar: Pure ["(c: char; count: int64): string"] "One character, count times.";
        Space: Pure ["(count: byte): shortstring"] "A string of spaces.";
        HexStr: Pure ["(n: longint; digits: byte): shortstring", "(n: int64; digits: byte): shortstring", "(n: qword; digits: byte): shortstring"] "The last digits of n in base 16.";
        OctStr: Pure ["(n: longint; digits: byte): shortstring", "(n: int64; digits: byte): shortstring", "(n: qword; digits: byte): shortstring"] "The last digits of n in base 8.";
        BinStr: Pure ["(n: longint; digits: byte): shortstring", "(n: int64; digits: byte): shortstring", "(n: qword; digits: byte): shortstring"] "The last digits of n in base 2.";
        Int: Pure ["(x: extended): extended"] "The whole part of x, as a real.";
        Frac: Pure ["(x: extended): extended"] "What x has after its point, with the sign of x.";
        Pi: Pure [": extended"] "3.14159...";
        Lo: Pure ["(n: byte): byte", "(n: smallint): byte", "(n: word): byte", "(n: longint): word", "(n: longword): word", "(n: int64): longword", "(n: qword): longword"] "The lower half of the bits of n.";
        Hi: Pure ["(n: byte): byte", "(n: smallint): byte", "(n: word): byte", "(n: longint): word", "(n: longword): word", "(n: int64): longword", "(n: qword): longword"] "The upper half of the bits of n.";
        Swap: Pure ["(n: smallint): smallint", "(n: word): word", "(n: longint): longint", "(n: longword): longword", "(n: int64): int64", "(n: qword): qword"] "n with the two halves of its bits exchanged.";
        PopCnt: Pure ["(n: byte): byte", "(n: word): word", "(n: longword): longword", "(n: qword): qword"] "How many bits of n are 1.";
        SwapEndian: Pure ["(n: smallint): smallint", "(n: word): word", "(n: longint): longint", "(n: longword): longword", "(n: int64): int64", "(n: qword): qword"] "n with its bytes in reverse order.";
        BsfByte: Pure ["(n: byte): longword"] "The place of the lowest bit that is 1, from 0, or 255 if there is none.";
        BsfWord: Pure ["(n: word): longword"] "The place of the lowest bit that is 1, from 0, or 255 if there is none.";
        BsfDWord: Pure ["(n: longword): longword"] "The place of the lowest bit that is 1, from 0, or 255 if there is none.";
        BsfQWord: Pure ["(n: qword): longword"] "The place of the lowest bit that is 1, from 0, or 255 if there is none.";
        BsrByte: Pure ["(n: byte): longword"] "The place of the highest bit that is 1, from 0, or 255 if there is none.";
        BsrWord: Pure ["(n: word): longword"] "The place of the highest bit that is 1, from 0, or 255 if there is none.";
        BsrDWord: Pure ["(n: longword): longword"] "The place of the highest bit that is 1, from 0, or 255 if there is none.";
        BsrQWord: Pure ["(n: qword): longword"] "The place of the highest bit that is 1, from 0, or 255 if there is none.";
        RolByte: Pure ["(n: byte; steps: byte = 1): byte"] "The bits of n, rotated to the left.";
        RolWord: Pure ["(n: word; steps: byte = 1): word"] "The bits of n, rotated to the left.";
        RolDWord: Pure ["(n: longword; steps: byte = 1): longword"] "The bits of n, rotated to the left.";
        RolQWord: Pure ["(n: qword; steps: byte = 1): qword"] "The bits of n, rotated to the left.";
        RorByte: Pure ["(n: byte; steps: byte = 1): byte"] "The bits of n, rotated to the right.";
        RorWord: Pure ["(n: word; steps: byte = 1): word"] "The bits of n, rotated to the right.";
        RorDWord: Pure ["(n: longword; steps: byte = 1): longword"] "The bits of n, rotated to the right.";
        RorQWord: Pure ["(n: qword; steps: byte = 1): qword"] "The bits of n, rotated to the right.";
        SarLongint: Pure ["(n: longint; steps: byte = 1): longint"] "n shifted to the right, keeping its sign.";
        SarInt64: Pure ["(n: int64; steps: byte = 1): int64"] "n shifted to the right, keeping its sign.";
        Random: Outside [": extended", "(limit: longint): longint", "(limit: int64): int64"] "A random number from 0 to just under 1, or under the limit.";
        Randomize: Outside [""] "Sets `randseed` from the clock, so that each run differs.";
        ParamCount: Outside [": longint"] "How many words follow `--` on the command line.";
        ParamStr: Outside ["(index: longint): string"] "One of the words after `--`, counted from 1.";
        Assign: Files ["(out f: file; path: string)"] "Ties a file variable to a path.";
        AssignFile: Files ["(out f: file; path: string)"] "Another name for `assign`.";
        Close: Files ["(var f: file)"] "Finishes writing a file, and closes it.";
        CloseFile: Files ["(var f: file)"] "Another name for `close`.";
        Append: Files ["(var f: text)"] "Opens a text file to write at its end.";
        Flush: Files ["(var f: text)"] "Sends on what has been written.";
        SetTextBuf: Outside ["(var f: text; out buffer)", "(var f: text; out buffer; size: int64)"] "Does nothing here, as every file has a buffer.";
        Seek: Files ["(var f: file of T; position: int64)"] "Moves to a component, counted from 0.";
        FilePos: Files ["(var f: file of T): int64"] "The position of the next component.";
        FileSize: Files ["(var f: file of T): int64"] "The number of components.";
        Truncate: Files ["(var f: file of T)"] "Removes the components from the present position on.";
        BlockRead: Files ["(var f: file of T; out buffer; count: int64)", "(var f: file of T; out buffer; count: int64; out done: integer)"] "Reads count records of an untyped file.";
        BlockWrite: Files ["(var f: file of T; const buffer; count: int64)", "(var f: file of T; const buffer; count: int64; out done: integer)"] "Writes count records to an untyped file.";
        Rename: Files ["(var f: file; path: string)"] "Gives a closed file another name.";
        Erase: Files ["(var f: file)"] "Deletes a closed file.";
        SeekEof: Files [": boolean", "(var f: text): boolean"] "Skips white space and line ends, and tells whether the file has ended.";
        SeekEoln: Files [": boolean", "(var f: text): boolean"] "Skips spaces and tabs, and tells whether the line has ended.";
        IoResult: Outside [": word"] "The number of the last file error under `{$I-}`, or 0. Asking clears it.";
    }
    [Crt] {
        ClrScr: Outside [""] "Clears the window, and puts the cursor at its top left.";
        ClrEol: Outside [""] "Clears the line from the cursor on.";
        InsLine: Outside [""] "Puts in an empty line at the cursor.";
        DelLine: Outside [""] "Takes out the cursor's line.";
        GotoXY: Outside ["(column, row: byte)"] "Moves the cursor. The top left is 1, 1.";
        WhereX: Outside [": byte"] "The cursor's column.";
        WhereY: Outside [": byte"] "The cursor's row.";
        Window: Outside ["(left, top, right, bottom: byte)"] "Confines output to a part of the screen.";
        TextColor: Outside ["(color: byte)"] "Sets the colour of the text that follows.";
        TextBackground: Outside ["(color: byte)"] "Sets the colour behind the text that follows.";
        HighVideo: Outside [""] "Makes the text that follows bright.";
        LowVideo: Outside [""] "Makes the text that follows dim.";
        NormVideo: Outside [""] "Goes back to the usual colours.";
        TextMode: Outside ["(mode: word)"] "Does nothing, as a terminal has one mode.";
        CursorOn: Outside [""] "Shows the cursor.";
        CursorOff: Outside [""] "Hides the cursor.";
        CursorBig: Outside [""] "Shows the cursor.";
        ReadKey: Outside [": char"] "Waits for a key, without Enter. A special key gives #0, and then its code.";
        KeyPressed: Outside [": boolean"] "Whether a key is waiting to be read.";
        Delay: Outside ["(milliseconds: word)"] "Waits, if the output is a terminal.";
        Sound: Outside ["(hertz: word)"] "Does nothing, as a terminal has no tones.";
        NoSound: Outside [""] "Does nothing, as a terminal has no tones.";
    }
    [Math] {
        Min: Pure ["(a, b: longint): longint", "(a, b: int64): int64", "(a, b: qword): qword", "(a, b: single): single", "(a, b: real): real", "(a, b: extended): extended"] "The lesser of two numbers.";
        Max: Pure ["(a, b: longint): longint", "(a, b: int64): int64", "(a, b: qword): qword", "(a, b: single): single", "(a, b: real): real", "(a, b: extended): extended"] "The greater of two numbers.";
        Sign: Pure ["(n: int64): shortint", "(x: real): shortint", "(x: extended): shortint"] "-1, 0 or 1, as the number is negative, zero or positive.";
        CompareValue: Pure ["(a, b: int64): shortint", "(a, b: real): shortint", "(a, b: extended): shortint"] "-1, 0 or 1, as a is less than, equal to or more than b.";
        InRange: Pure ["(n, least, most: int64): boolean", "(x, least, most: real): boolean"] "Whether a number lies between two others, or equals one.";
        EnsureRange: Pure ["(n, least, most: longint): longint", "(n, least, most: int64): int64", "(x, least, most: real): real"] "The nearest number within the bounds.";
        Floor: Pure ["(x: extended): longint"] "The greatest integer that is not above x.";
        Ceil: Pure ["(x: extended): longint"] "The least integer that is not below x.";
        Floor64: Pure ["(x: extended): int64"] "`floor`, for large numbers.";
        Ceil64: Pure ["(x: extended): int64"] "`ceil`, for large numbers.";
        RoundTo: Pure ["(x: real; digits: shortint): real", "(x: extended; digits: shortint): extended", "(x: single; digits: shortint): single"] "x rounded to a power of ten, a half to the even neighbour: -2 gives hundredths.";
        SimpleRoundTo: Pure ["(x: real; digits: shortint = -2): real", "(x: extended; digits: shortint = -2): extended", "(x: single; digits: shortint = -2): single"] "`roundto`, with a half going away from zero.";
        DivMod: Changes ["(dividend, divisor: longint; out quotient, remainder: integer)"] "Gives `div` and `mod` at once.";
        FMod: Pure ["(a, b: real): real", "(a, b: extended): extended", "(a, b: single): single"] "What is left of a after dividing by b.";
        Power: Pure ["(base, exponent: extended): extended"] "The base to the power of the exponent.";
        IntPower: Pure ["(base: extended; exponent: longint): extended"] "The base to a whole power.";
        Ldexp: Pure ["(x: extended; exponent: longint): extended"] "x times a power of two.";
        Log10: Pure ["(x: extended): extended"] "The logarithm to base 10.";
        Log2: Pure ["(x: extended): extended"] "The logarithm to base 2.";
        LogN: Pure ["(base, x: extended): extended"] "The logarithm to any base.";
        LnXp1: Pure ["(x: extended): extended"] "The natural logarithm of x + 1, which is exact for a small x too.";
        Hypot: Pure ["(x, y: extended): extended"] "The long side of a right-angled triangle.";
        Tan: Pure ["(x: extended): extended"] "The tangent of an angle in radians.";
        Cotan: Pure ["(x: extended): extended"] "The cotangent of an angle in radians.";
        Cot: Pure ["(x: extended): extended"] "Another name for `cotan`.";
        Sec: Pure ["(x: extended): extended"] "The secant of an angle in radians.";
        Csc: Pure ["(x: extended): extended"] "The cosecant of an angle in radians.";
        SinCos: Changes ["(x: extended; out sine, cosine: extended)"] "Gives `sin` and `cos` at once.";
        ArcSin: Pure ["(x: extended): extended"] "The angle, in radians, whose sine is x.";
        ArcCos: Pure ["(x: extended): extended"] "The angle, in radians, whose cosine is x.";
        ArcTan2: Pure ["(y, x: extended): extended"] "The angle of the point x, y, from -pi to pi.";
        Sinh: Pure ["(x: extended): extended"] "The hyperbolic sine.";
        Cosh: Pure ["(x: extended): extended"] "The hyperbolic cosine.";
        Tanh: Pure ["(x: extended): extended"] "The hyperbolic tangent.";
        ArcSinh: Pure ["(x: extended): extended"] "The inverse of `sinh`.";
        ArcCosh: Pure ["(x: extended): extended"] "The inverse of `cosh`.";
        ArcTanh: Pure ["(x: extended): extended"] "The inverse of `tanh`.";
        DegToRad: Pure ["(degrees: extended): extended"] "An angle in radians.";
        RadToDeg: Pure ["(radians: extended): extended"] "An angle in degrees.";
        IsZero: Pure ["(x: real; tolerance: real = 0): boolean", "(x: extended; tolerance: extended = 0): boolean", "(x: single; tolerance: single = 0): boolean"] "Whether x is within a tolerance of zero. 0 stands for a small one.";
        IsInfinite: Pure ["(x: extended): boolean"] "Whether x is `infinity` or its negative.";
        IsNan: Pure ["(x: extended): boolean"] "Whether x is `nan`, which is no number.";
        SameValue: Pure ["(a, b: real; tolerance: real = 0): boolean", "(a, b: extended; tolerance: extended = 0): boolean", "(a, b: single; tolerance: single = 0): boolean"] "Whether two reals are within a tolerance of each other. 0 stands for a small one.";
        Sum: Pure ["(data: array of real): extended", "(data: array of extended): extended"] "The sum of the elements.";
        SumInt: Pure ["(data: array of longint): int64", "(data: array of int64): int64"] "The sum of the elements.";
        Mean: Pure ["(data: array of real): extended", "(data: array of extended): extended", "(data: array of longint): extended", "(data: array of int64): extended"] "The average of the elements.";
        SumOfSquares: Pure ["(data: array of real): extended", "(data: array of extended): extended"] "The sum of the squares of the elements.";
        Norm: Pure ["(data: array of real): extended", "(data: array of extended): extended"] "The length of a vector.";
        Variance: Pure ["(data: array of real): extended", "(data: array of extended): extended"] "The variance of a sample.";
        StdDev: Pure ["(data: array of real): extended", "(data: array of extended): extended"] "The standard deviation of a sample.";
        PopnVariance: Pure ["(data: array of real): extended", "(data: array of extended): extended"] "The variance of a whole population.";
        PopnStdDev: Pure ["(data: array of real): extended", "(data: array of extended): extended"] "The standard deviation of a whole population.";
        MinValue: Pure ["(data: array of longint): longint", "(data: array of real): real", "(data: array of extended): extended"] "The least element.";
        MaxValue: Pure ["(data: array of longint): longint", "(data: array of real): real", "(data: array of extended): extended"] "The greatest element.";
        MinIntValue: Pure ["(data: array of longint): longint"] "The least element.";
        MaxIntValue: Pure ["(data: array of longint): longint"] "The greatest element.";
        RandomRange: Outside ["(from, limit: longint): longint", "(from, limit: int64): int64"] "A random integer from the first number to just under the second.";
        RandG: Outside ["(mean, deviation: extended): extended"] "A random number from a normal distribution.";
    }
    [Math, StrUtils, SysUtils] {
        IfThen: Pure ["(condition: boolean; yes: longint; no: longint = 0): longint", "(condition: boolean; yes: int64; no: int64 = 0): int64", "(condition: boolean; yes: real; no: real = 0): real", "(condition: boolean; yes: string; no: string = ''): string"] "One of two values. Both are worked out.";
    }
    [SysUtils] {
        IntToStr: Pure ["(n: int64): string", "(n: qword): string"] "An integer as text.";
        UIntToStr: Pure ["(n: qword): string"] "An unsigned integer as text.";
        IntToHex: Pure ["(n: longint; digits: longint): string", "(n: int64; digits: longint): string", "(n: qword; digits: longint): string"] "An integer in base 16, with at least so many digits.";
        FloatToStr: Pure ["(x: real): string", "(x: extended): string", "(x: single): string"] "A real as text, in at most 15 digits.";
        FloatToStrF: Pure ["(x: real; format: tfloatformat; precision, digits: longint): string", "(x: extended; format: tfloatformat; precision, digits: longint): string", "(x: single; format: tfloatformat; precision, digits: longint): string"] "A real as text, in a format such as `fffixed`.";
        FormatFloat: Pure ["(pattern: string; x: real): string", "(pattern: string; x: extended): string"] "A real as text, after a pattern such as `0.00`.";
        BoolToStr: Pure ["(b: boolean; words: boolean = false): string", "(b: boolean; yes, no: string): string"] "`-1` or `0`; with words, `True` or `False`.";
        Format: Pure ["(pattern: string; values: array of const): string"] "The pattern, with a value for each `%d`, `%s`, `%f` and the like.";
        StrToInt: Pure ["(s: string): longint"] "The integer that s spells. Anything else is an error.";
        StrToInt64: Pure ["(s: string): int64"] "`strtoint`, for large numbers.";
        StrToFloat: Pure ["(s: string): extended"] "The real that s spells. Anything else is an error.";
        StrToQWord: Pure ["(s: string): qword"] "`strtoint`, for large unsigned numbers.";
        StrToBool: Pure ["(s: string): boolean"] "Whether s spells `true` or a number other than 0, rather than `false` or 0.";
        StrToIntDef: Pure ["(s: string; otherwise: longint): longint"] "The integer that s spells, or else the other one.";
        StrToInt64Def: Pure ["(s: string; otherwise: int64): int64"] "`strtointdef`, for large numbers.";
        StrToFloatDef: Pure ["(s: string; otherwise: extended): extended"] "The real that s spells, or else the other one.";
        TryStrToInt: Changes ["(s: string; out n: integer): boolean"] "Whether s spells an integer, which n then gets.";
        TryStrToInt64: Changes ["(s: string; out n: int64): boolean"] "`trystrtoint`, for large numbers.";
        TryStrToFloat: Changes ["(s: string; out x: real): boolean"] "Whether s spells a real, which x then gets.";
        Trim: Pure ["(s: string): string"] "s without spaces and control characters at its ends.";
        TrimLeft: Pure ["(s: string): string"] "s without spaces and control characters at its start.";
        TrimRight: Pure ["(s: string): string"] "s without spaces and control characters at its end.";
        UpperCase: Pure ["(s: string): string"] "The text with a to z as capitals.";
        AnsiUpperCase: Pure ["(s: string): string"] "Another name for `uppercase`.";
        AnsiLowerCase: Pure ["(s: string): string"] "Another name for `lowercase`.";
        CompareStr: Pure ["(a, b: string): longint"] "Less than, equal to or more than 0, as a compares with b.";
        CompareText: Pure ["(a, b: string): longint"] "`comparestr`, taking capitals and small letters as equal.";
        SameText: Pure ["(a, b: string): boolean"] "Whether the strings are equal but for capitals.";
        SameStr: Pure ["(a, b: string): boolean"] "Whether the strings are equal.";
        AnsiCompareStr: Pure ["(a, b: string): longint"] "Another name for `comparestr`.";
        AnsiCompareText: Pure ["(a, b: string): longint"] "Another name for `comparetext`.";
        AnsiSameText: Pure ["(a, b: string): boolean"] "Another name for `sametext`.";
        AnsiPos: Pure ["(part, s: string): int64"] "Another name for `pos`.";
        QuotedStr: Pure ["(s: string): string"] "s as a Pascal literal.";
        StringReplace: Pure ["(s, old, new: string; flags: treplaceflags): string"] "s with the first old replaced, or each with `[rfreplaceall]`.";
        CharInSet: Pure ["(c: char; chars: tsyscharset): boolean"] "The same as `c in chars`.";
        FileExists: Outside ["(path: string): boolean"] "Whether there is a file at the path.";
        DeleteFile: Outside ["(path: string): boolean"] "Deletes a file, and tells whether that worked.";
        RenameFile: Outside ["(old, new: string): boolean"] "Gives a file another name, and tells whether that worked.";
        ExtractFileName: Pure ["(path: string): string"] "The last part of a path.";
        ExtractFilePath: Pure ["(path: string): string"] "A path up to its last slash.";
        ExtractFileDir: Pure ["(path: string): string"] "A path before its last slash.";
        ExtractFileExt: Pure ["(path: string): string"] "The extension of a path, with its point.";
        ChangeFileExt: Pure ["(path, extension: string): string"] "A path with another extension.";
        IncludeTrailingPathDelimiter: Pure ["(path: string): string"] "A path with a slash at its end.";
        Sleep: Outside ["(milliseconds: longword)"] "Waits.";
        GetTickCount64: Outside [": qword"] "A count of milliseconds, for measuring time.";
        GetTickCount: Outside [": longword"] "`gettickcount64`, in 32 bits.";
        Now: Outside [": real"] "The date and time, in days since the end of 1899.";
        Date: Outside [": real"] "The whole part of `now`.";
        Time: Outside [": real"] "The fraction of `now`.";
        IsLeapYear: Pure ["(year: word): boolean"] "Whether the year has 366 days.";
        EncodeDate: Pure ["(year, month, day: word): real"] "A date, in days since the end of 1899.";
        EncodeTime: Pure ["(hour, minute, second, millisecond: word): real"] "A time, as a fraction of a day.";
        IncMonth: Pure ["(moment: real; months: longint = 1): real"] "The same day of a later month, or its last day.";
        DecodeDate: Changes ["(moment: real; out year, month, day: word)"] "Takes a date apart.";
        DecodeTime: Changes ["(moment: real; out hour, minute, second, millisecond: word)"] "Takes a time of day apart.";
        DayOfWeek: Pure ["(moment: real): longint"] "1 for Sunday, up to 7 for Saturday.";
        DateToStr: Pure ["(moment: real): string"] "A date as text.";
        TimeToStr: Pure ["(moment: real): string"] "A time of day as text.";
        DateTimeToStr: Pure ["(moment: real): string"] "A date and time as text.";
        FormatDateTime: Pure ["(pattern: string; moment: real): string"] "A date and time as text, after a pattern such as `yyyy-mm-dd hh:nn`.";
    }
    [SysUtils, StrUtils] {
        LeftStr: Pure ["(s: string; count: int64): string"] "The first characters of s.";
        RightStr: Pure ["(s: string; count: int64): string"] "The last characters of s.";
    }
    [StrUtils] {
        MidStr: Pure ["(s: string; index, count: int64): string"] "Another name for `copy`.";
        ReverseString: Pure ["(s: string): string"] "The bytes of s from last to first.";
        DupeString: Pure ["(s: string; count: longint): string"] "s, count times.";
        PosEx: Pure ["(part, s: string; from: int64 = 1): int64"] "Where part first stands in s from a place on, or 0.";
        RPos: Pure ["(part, s: string): int64"] "Where part last stands in s, or 0.";
        NPos: Pure ["(part, s: string; n: longint): int64"] "Where part stands in s for the nth time, or 0.";
        PadLeft: Pure ["(s: string; width: longint): string"] "s with spaces before it, up to a width.";
        PadRight: Pure ["(s: string; width: longint): string"] "s with spaces after it, up to a width.";
        PadCenter: Pure ["(s: string; width: int64): string"] "s with spaces on both sides, up to a width.";
        AddChar: Pure ["(c: char; s: string; width: longint): string"] "s with copies of c before it, up to a width.";
        AddCharR: Pure ["(c: char; s: string; width: longint): string"] "s with copies of c after it, up to a width.";
        DelSpace: Pure ["(s: string): string"] "s without its spaces.";
        DelSpace1: Pure ["(s: string): string"] "s with one space for each run of them.";
        DelChars: Pure ["(s: string; c: char): string"] "s without the character c.";
        TrimSet: Pure ["(s: string; chars: tsyscharset): string"] "s without these characters at its ends.";
        TrimLeftSet: Pure ["(s: string; chars: tsyscharset): string"] "s without these characters at its start.";
        TrimRightSet: Pure ["(s: string; chars: tsyscharset): string"] "s without these characters at its end.";
        Copy2Space: Pure ["(s: string): string"] "s before its first space.";
        Copy2Symb: Pure ["(s: string; c: char): string"] "s before its first c.";
        StuffString: Pure ["(s: string; index, count: longword; new: string): string"] "s with new in place of count characters from index on.";
        AnsiProperCase: Pure ["(s: string; separators: tsyscharset): string"] "s with a capital at the start of each word, and nowhere else.";
        StartsStr: Pure ["(part, s: string): boolean"] "Whether s starts with part.";
        EndsStr: Pure ["(part, s: string): boolean"] "Whether s ends with part.";
        ContainsStr: Pure ["(s, part: string): boolean"] "Whether part stands in s.";
        ContainsText: Pure ["(s, part: string): boolean"] "`containsstr`, taking capitals and small letters as equal.";
        ReplaceStr: Pure ["(s, old, new: string): string"] "s with each old replaced.";
        StartsText: Pure ["(part, s: string): boolean"] "`startsstr`, taking capitals and small letters as equal.";
        EndsText: Pure ["(part, s: string): boolean"] "`endsstr`, taking capitals and small letters as equal.";
        ReplaceText: Pure ["(s, old, new: string): string"] "`replacestr`, taking capitals and small letters as equal.";
        AnsiStartsStr: Pure ["(part, s: string): boolean"] "Another name for `startsstr`.";
        AnsiEndsStr: Pure ["(part, s: string): boolean"] "Another name for `endsstr`.";
        AnsiContainsStr: Pure ["(s, part: string): boolean"] "Another name for `containsstr`.";
        AnsiReplaceStr: Pure ["(s, old, new: string): string"] "Another name for `replacestr`.";
        AnsiStartsText: Pure ["(part, s: string): boolean"] "Another name for `startstext`.";
        AnsiEndsText: Pure ["(part, s: string): boolean"] "Another name for `endstext`.";
        AnsiContainsText: Pure ["(s, part: string): boolean"] "Another name for `containstext`.";
        AnsiReplaceText: Pure ["(s, old, new: string): string"] "Another name for `replacetext`.";
        AnsiLeftStr: Pure ["(s: string; count: int64): string"] "Another name for `leftstr`.";
        AnsiRightStr: Pure ["(s: string; count: int64): string"] "Another name for `rightstr`.";
        AnsiMidStr: Pure ["(s: string; index, count: int64): string"] "Another name for `midstr`.";
        AnsiReverseString: Pure ["(s: string): string"] "Another name for `reversestring`.";
        WordCount: Pure ["(s: string; separators: tsyscharset): int64"] "How many words the separators divide s into.";
        ExtractWord: Pure ["(n: longint; s: string; separators: tsyscharset): string"] "Word n of s, counted from 1, or an empty string.";
        ExtractDelimited: Pure ["(n: longint; s: string; separators: tsyscharset): string"] "Field n of s, counted from 1. Unlike a word, a field may be empty.";
        IntToBin: Pure ["(n: int64; digits: longint): string"] "The last digits of n in base 2.";
        IntToRoman: Pure ["(n: longint): string"] "n in Roman numerals.";
        Dec2Numb: Pure ["(n: longint; digits, base: byte): string"] "n in a base up to 36, with at least so many digits.";
        Numb2Dec: Pure ["(s: string; base: byte): longint"] "The integer that s spells in a base up to 36.";
        Hex2Dec: Pure ["(s: string): longint"] "The integer that s spells in base 16.";
        Numb2Usa: Pure ["(digits: string): string"] "The digits with a comma between each three.";
    }
    [DateUtils] {
        Today: Outside [": real"] "Another name for `date`.";
        YearOf: Pure ["(moment: real): word"] "The year of a date.";
        MonthOf: Pure ["(moment: real): word"] "The month of a date, from 1.";
        DayOf: Pure ["(moment: real): word"] "The day of the month, from 1.";
        DayOfTheWeek: Pure ["(moment: real): word"] "1 for Monday, up to 7 for Sunday.";
        DaysInAMonth: Pure ["(year, month: word): word"] "How many days a month has.";
        IsValidDate: Pure ["(year, month, day: word): boolean"] "Whether there is such a day.";
        IncDay: Pure ["(moment: real; days: longint = 1): real"] "The same time on a later day.";
        DaysBetween: Pure ["(a, b: real): longint"] "The whole days between two moments.";
        SecondsBetween: Pure ["(a, b: real): int64"] "The whole seconds between two moments.";
        MillisecondsBetween: Pure ["(a, b: real): int64"] "The milliseconds between two moments.";
    }
    [Dos] {
        GetDate: Outside ["(out year, month, day, weekday: word)"] "Gives today's date. Sunday is weekday 0.";
        GetTime: Outside ["(out hour, minute, second, hundredth: word)"] "Gives the time of day.";
        SetDate: Outside ["(year, month, day: word)"] "Does nothing, as a program may not set the clock.";
        SetTime: Outside ["(hour, minute, second, hundredth: word)"] "Does nothing, as a program may not set the clock.";
        GetMsCount: Outside [": int64"] "A count of milliseconds, for measuring time.";
        PackTime: Changes ["(const moment: datetime; out bits: longint)"] "Packs a date and a time into 32 bits, to two seconds.";
        UnpackTime: Changes ["(bits: longint; out moment: datetime)"] "Takes such bits apart.";
        FSplit: Changes ["(path: string; out folder, name, extension: string)"] "Takes a path apart.";
        FExpand: Pure ["(path: string): string"] "A path without `.` and needless `..`. It stays relative to the program's folder.";
    }
    [Ratpas] {
        Sort: Changes ["(var a: array)", "(var a: array; is_before: function)"] "Sorts an array by `<`, or by a function that says whether one element comes before another. Elements that tie keep their order.";
        Exchange: Changes ["(var a, b)"] "Exchanges the values of two variables of one type.";
        Split: Pure ["(s: string): dynamic array of string", "(s, separator: string): dynamic array of string"] "The words of s; or its parts between separators, the empty ones too.";
        Join: Pure ["(parts: array of string; separator: string = ''): string"] "The strings as one, with the separator between them.";
        Letters: Pure ["(s: string): dynamic array of string"] "Each letter of a text in UTF-8, as a string of its own.";
        #[strum(serialize = "bit_and")] BitAnd: Pure ["(a, b: int64): int64"] "The bits that are set in both.";
        #[strum(serialize = "bit_or")] BitOr: Pure ["(a, b: int64): int64"] "The bits that are set in either.";
        #[strum(serialize = "bit_xor")] BitXor: Pure ["(a, b: int64): int64"] "The bits that are set in just one of the two.";
        #[strum(serialize = "shift_left")] ShiftLeft: Pure ["(n, count: int64): int64"] "The 64 bits of n, moved to the left by count mod 64 places.";
        #[strum(serialize = "shift_right")] ShiftRight: Pure ["(n, count: int64): int64"] "The 64 bits of n, moved to the right by count mod 64 places, with zeros coming in.";
        ParseNumber: Changes ["(s: string; out number; out code: integer)", "(s: string; out number)"] "Another name for `val`, which Ratpas reserves.";
        ReadLikeFpc: Outside [""] "From here on, every text is read as [everyday Pascal](everyday-pascal.md) reads it: its last line gets no end, a character may be a line end, and the end of the file is no error.";
    }
}
