export { POST } from 'next-negotiate/mcp';
