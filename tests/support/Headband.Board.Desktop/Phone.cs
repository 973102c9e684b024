using System;
using System.Collections.Generic;
using System.Linq;
using Headband.Client;
using Headband.Protocol;
using nanoFramework.Device.Bluetooth;
using nanoFramework.Device.Bluetooth.GenericAttributeProfile;

namespace Headband.Board.Desktop;

public enum Security
{
    None,

    /// <summary>Paired without a passkey.</summary>
    Encrypted,

    Authenticated,
}

/// <summary>A BLE central. A call that needs the board's answer runs the bench until it comes.</summary>
public sealed class Phone(Bench bench)
{
    public const int InsufficientAuthentication = 5;
    public const int UnlikelyError = 14;
    public const int InsufficientEncryption = 15;

    private const int WriteNotPermitted = 3;

    // How long NimBLE waits for managed code.
    private static readonly TimeSpan StackPatience = TimeSpan.FromSeconds(2);

    /// <summary>Notifications from other characteristics than the headband's own, and all that an intruder gets.</summary>
    public List<(Guid Characteristic, byte[] Value)> OtherNotifications { get; } = [];

    public bool IsConnected => Stack.Central == this;

    public (string Name, Guid Service) Advertisement => Stack.Advertisement;

    private BleStack Stack => bench.Processor.Ble;

    private BleStack Connection => IsConnected ? Stack : throw new InvalidOperationException("This phone is not connected.");

    /// <summary>The stack can report a connection after the first things that happen on it; see <see cref="Announce"/>.</summary>
    public bool Connect(bool announce = true) => Stack.Connect(this, announce);

    /// <summary>Connects and subscribes beside another central. False if the board does not advertise.</summary>
    public bool Intrude(bool announce = true) => Stack.Intrude(this, announce);

    /// <summary>The link is lost while the connection is being set up, as at the edge of range.</summary>
    public void FailToConnect()
    {
        Connect(announce: false);
        Disconnect();
    }

    public void Announce() => Connection.Announce();

    public void Disconnect() => Connection.Disconnect();

    public void ExchangeMtu(int mtu) => Connection.ExchangeMtu(mtu);

    public void Subscribe(Guid characteristic, bool subscribed = true) =>
        Connection.Subscribe(Stack.Find(characteristic), subscribed);

    public Dictionary<Guid, Guid[]> Discover() =>
        Connection.Services.ToDictionary(service => service.Key, service => service.Value.Select(one => one.Uuid).ToArray());

    /// <summary>Null if the characteristic cannot be read.</summary>
    public byte[]? Read(Guid characteristic)
    {
        GattLocalCharacteristic target = Connection.Find(characteristic);
        return target.CharacteristicProperties.HasFlag(GattCharacteristicProperties.Read) ? target.StaticValue?.ToArray() : null;
    }

    /// <param name="passkey">What the user types; null for a central without a keyboard.</param>
    public Security Pair(int? passkey)
    {
        DevicePairing pairing = BleStack.Pairing;
        Security security = Security.Encrypted;
        if (passkey is not null && pairing.IOCapabilities == DevicePairingIOCapabilities.DisplayOnly)
        {
            Connection.PasskeyShown = null;
            Connection.AskForPasskey();
            bench.RunUntil(() => Stack.PasskeyShown is not null, StackPatience);
            security = Stack.PasskeyShown == passkey ? Security.Authenticated : Security.None;
        }

        if (security != Security.None && pairing.AllowBonding)
            Stack.Bonds[this] = security;
        Connection.Secure(security);
        return security;
    }

    /// <summary>Turns encryption on with the key of an earlier pairing, if the board still has it.</summary>
    public Security ResumeBond()
    {
        Connection.Secure(Stack.Bonds.GetValueOrDefault(this));
        return Stack.Security;
    }

    /// <summary>Writes to the control characteristic, and gives zero or the ATT error.</summary>
    public int Write(byte[] value)
    {
        GattLocalCharacteristic control = Connection.Find(new Guid(Gatt.ControlUuid));
        if (!control.CharacteristicProperties.HasFlag(GattCharacteristicProperties.Write))
            return WriteNotPermitted;

        GattProtectionLevel protection = control.WriteProtectionLevel;
        if (protection.HasFlag(GattProtectionLevel.AuthenticationRequired) && Stack.Security != Security.Authenticated)
            return InsufficientAuthentication;
        if (protection.HasFlag(GattProtectionLevel.EncryptionRequired) && Stack.Security == Security.None)
            return InsufficientEncryption;

        Stack.Write(control, value);
        bench.RunUntil(() => Stack.Answer is not null, StackPatience);
        return Stack.Answer ?? UnlikelyError;
    }

    /// <summary>A write that the stack gives up on, because the runtime is frozen for longer than it waits.</summary>
    public void WriteIntoFrozenRuntime(byte[] value)
    {
        Connection.Write(Stack.Find(new Guid(Gatt.ControlUuid)), value);
        bench.Clock.Advance(StackPatience);
    }

    /// <summary>The next notification of the data characteristic.</summary>
    public byte[]? Receive() => IsConnected && bench.Link.TryReceive(out ReceivedPacket packet) ? packet.Bytes.ToArray() : null;
}
