// Lends the browser's Bluetooth to the headband tool. RelayPage.cs is the other end, and decides when to connect.
const button = document.querySelector('button');
const say = (text) => (document.querySelector('#status').textContent = text);

const UNREACHABLE = 'The browser cannot reach the headband. Wake it with its button and bring it closer.';
const REFUSED =
  'The headband took no command. Pair with its passkey; if you have before, remove it from the system’s Bluetooth list first.';

let socket, gatt, device, control;
let connection = new AbortController();

const isOpen = () => socket.readyState === WebSocket.OPEN;
const tell = (news) => isOpen() && socket.send(JSON.stringify(news));

async function choose() {
  try {
    const filter = { services: [gatt.serviceUuid], ...(gatt.name && { name: gatt.name }) };
    device = await navigator.bluetooth.requestDevice({ filters: [filter] });
    button.hidden = true;
    tell({ chosen: device.name ?? '' });
  } catch {
    // The browser gives the same error for a closed list and for a missing adapter.
    say('No headband was chosen. If none was listed, switch Bluetooth on, let this browser use it, and wake the headband.');
  }
}

function disconnect() {
  connection.abort();
  control = undefined;
  device?.gatt.disconnect();
}

async function connect(id) {
  disconnect();
  const { signal } = (connection = new AbortController());
  say(`Connecting to ${device.name ?? 'the headband'}…`);
  const service = await (await device.gatt.connect()).getPrimaryService(gatt.serviceUuid);
  const commands = await service.getCharacteristic(gatt.controlUuid);
  const packets = await service.getCharacteristic(gatt.dataUuid);
  const onLost = () => {
    say('The link to the headband is lost.');
    tell({ lost: id });
  };
  packets.addEventListener('characteristicvaluechanged', () => isOpen() && socket.send(packets.value), { signal });
  device.addEventListener('gattserverdisconnected', onLost, { signal });
  await packets.startNotifications();
  signal.throwIfAborted();
  control = commands;
  say(`Connected to ${device.name ?? 'the headband'}. Keep this page open until the command ends.`);
}

async function write(base64) {
  await control.writeValueWithResponse(Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0)));
}

async function answer(id, work, problem) {
  try {
    await work;
    tell({ done: id });
  } catch {
    tell({ done: id, problem });
  }
}

function onMessage({ data }) {
  const message = JSON.parse(data);
  if (message.connect) {
    answer(message.connect, connect(message.connect), UNREACHABLE);
  } else if (message.write) {
    answer(message.write, write(message.bytes), device.gatt.connected ? REFUSED : UNREACHABLE);
  } else {
    gatt = message;
    button.hidden = false;
    say('Wake the headband and choose it. The first time, your system asks for its passkey.');
  }
}

// The page never opens a second socket: once the command has ended, another program may have its port.
function onClose({ reason }) {
  disconnect();
  button.hidden = true;
  say(reason || 'No headband command answers. Run it again, and open the whole address that it prints.');
}

if (navigator.bluetooth) {
  socket = new WebSocket(`ws://${location.host}/stream?key=${encodeURIComponent(location.hash.slice(1))}`);
  socket.addEventListener('message', onMessage);
  socket.addEventListener('close', onClose);
  button.addEventListener('click', choose);
  addEventListener('beforeunload', (event) => control && event.preventDefault());
} else {
  say('This browser has no Web Bluetooth. Copy this page’s address into Chrome or Edge. On Linux, use --from ble.');
}
