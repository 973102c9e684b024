namespace Headband.Board.Tests;

public sealed class S3DevKitStreamingTests() : StreamingTests(S3DevKit);
