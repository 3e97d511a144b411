import './client/schemas.ts';
import '@fontsource-variable/inter';
import './styles/theme.css';
import './styles/base.css';
import { mount } from 'svelte';
import App from './App.svelte';

mount(App, { target: document.body });
// The charts' code loads while the project does, so that no result waits for it.
// If that fails, the host has gone, and the window says so by itself.
import('./results/canvas-charts.ts').catch(() => {});
