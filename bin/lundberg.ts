#!/usr/bin/env node
import { buildApp } from '../routes/app.js';
import { readSettings } from './environment.js';

const settings = readSettings(process.env);
const app = await buildApp(settings);
await app.listen({ port: settings.port, host: settings.host });
