// What .NET makes of GeneratedEeg. Written by: HEADBAND_UPDATE=1 dotnet test tests/Headband.Board.Tests --filter Generated

namespace NFUnitTest;

internal static class SignalVectors
{
    public const string ConformanceChecksum = "b5f76f6b";

    /// <summary>For every five seconds: the output's checksum, and each blink's frame and height in codes.</summary>
    public static string[] Cleaner() =>
    [
        "e00e4b32, 114 corrected, peaks 1026:8386",
        "02b3b4ac, 336 corrected, peaks 310:9074 652:8416 988:9762",
        "1c216009, 348 corrected, peaks 260:7434 614:7664 1004:7476",
        "d680aebe, 222 corrected, peaks 462:6594 918:10030",
        "1088f963, 228 corrected, peaks 460:7552 1060:9462",
        "fc6bc762, 198 corrected, peaks 326:8862 818:5712",
        "c73a7707, 210 corrected, peaks 216:5838 966:11512",
        "8b971799, 210 corrected, peaks 382:9446 712:5052",
        "dca260df, 330 corrected, peaks 92:8184 452:9160 878:6424",
        "e67924fe, 228 corrected, peaks 186:6510 822:5964",
        "b0513ff7, 210 corrected, peaks 184:5880 1000:6488",
        "700512f3, 204 corrected, peaks 308:5548 1076:6310",
    ];
}
