namespace Headband.Guard;

/// <summary>What compiles and passes on the desktop, but breaks or differs on nanoCLR.</summary>
public enum Rule
{
    /// <summary>Generic types and methods, <c>Func</c> included, do not run.</summary>
    Generics,

    /// <summary><c>int[,]</c> does not run; a jagged array does.</summary>
    MultiDimensionalArray,

    /// <summary><c>stackalloc</c> does not run.</summary>
    StackAlloc,

    /// <summary>Pointers and <c>fixed</c> do not run.</summary>
    Pointers,

    /// <summary>A method body in an interface does not run.</summary>
    DefaultInterfaceMethod,

    /// <summary><c>Array.Copy</c> fails unless both arrays have the same element type.</summary>
    ArrayCopyBetweenTypes,

    /// <summary>
    /// A value stays unsigned through casts, arguments and returns, which changes <c>&gt;&gt;</c>, <c>%</c> and widening.
    /// The compiler also makes one of a byte widened to long, and of a long constant from 2^31 to 2^32 - 1.
    /// </summary>
    UnsignedValue,

    /// <summary><c>checked</c> is ignored.</summary>
    CheckedArithmetic,

    /// <summary>Static initialisers do not run on first use, so one may see another class's field as 0.</summary>
    StaticInitialiserOrder,

    /// <summary>An enum prints as its number.</summary>
    EnumPrinting,

    /// <summary>A class holds at most 255 static methods.</summary>
    TooManyStaticMethods,

    /// <summary>An assembly holds at most 64 KB of bytecode.</summary>
    TooMuchBytecode,

    /// <summary>Only CoreLibrary and the listed assemblies are on the device.</summary>
    ForeignReference,

    /// <summary>The reverse case: a member of CoreLibrary that .NET lacks, such as <c>SpanByte</c>.</summary>
    DeviceOnly,

    /// <summary>The signal path is fixed point, so that it gives the same bits everywhere.</summary>
    FloatingPoint,
}
