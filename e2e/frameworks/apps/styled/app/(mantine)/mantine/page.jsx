'use client';
import {
  Accordion,
  Alert,
  Anchor,
  AppShell,
  Badge,
  Blockquote,
  Box,
  Card,
  Code,
  Group,
  Kbd,
  List,
  NumberFormatter,
  Rating,
  SimpleGrid,
  Spoiler,
  Table,
  Tabs,
  Text,
  Timeline,
  Title,
  VisuallyHidden,
} from '@mantine/core';
import { FERRIES, LISTING } from '../../../data';

export default function Page() {
  return (
    <AppShell header={{ height: 50 }}>
      <AppShell.Header>
        <Anchor href="/mui">Site chrome</Anchor>
      </AppShell.Header>
      <AppShell.Main>
        <Title>Ferries</Title>
        <Text>
          Day return{' '}
          <Text span td="line-through">
            30 €
          </Text>{' '}
          22 €
        </Text>
        <Text display="none">Unseen offer</Text>
        <Text hiddenFrom="md">Unseen on a desk</Text>
        <Text visibleFrom="md">Call us on weekdays</Text>
        <Text lightHidden>Unseen by day</Text>
        <Text display={{ base: 'block', lg: 'none' }}>Unseen when wide</Text>
        <Text>
          Bicycles <NumberFormatter prefix="$" value={5} />
          <VisuallyHidden>Spoken hint</VisuallyHidden>
        </Text>
        <Box ff="monospace" style={{ whiteSpace: 'pre' }}>
          {LISTING}
        </Box>
        <Rating value={3.5} fractions={2} readOnly />
        <Group>
          <Badge>Dogs welcome</Badge>
          <Badge>Step free</Badge>
        </Group>
        <Alert title="Weather">Gales stop all sailings</Alert>
        <Accordion keepMounted keepMountedMode="display-none">
          <Accordion.Item value="luggage">
            <Accordion.Control>How much luggage?</Accordion.Control>
            <Accordion.Panel keepMounted>Two bags each</Accordion.Panel>
          </Accordion.Item>
        </Accordion>
        <Tabs defaultValue="summer" keepMountedMode="display-none">
          <Tabs.List>
            <Tabs.Tab value="summer">Summer</Tabs.Tab>
            <Tabs.Tab value="winter">Winter</Tabs.Tab>
          </Tabs.List>
          <Tabs.Panel value="summer">Hourly sailings</Tabs.Panel>
          <Tabs.Panel value="winter">Twice daily</Tabs.Panel>
        </Tabs>
        <Spoiler maxHeight={24} showLabel="Read on" hideLabel="Less">
          <Text>The line opened in 1921.</Text>
          <Text>It had one boat.</Text>
          <Text>Now it has three.</Text>
        </Spoiler>
        <SimpleGrid cols={2}>
          <Card>
            <Title order={2}>Crew</Title>
            <List>
              <List.Item>Skipper</List.Item>
              <List.Item>Purser</List.Item>
            </List>
          </Card>
          <Blockquote cite="A passenger">Calm as a pond.</Blockquote>
        </SimpleGrid>
        <Timeline>
          <Timeline.Item title="Boarding">Ten minutes before</Timeline.Item>
        </Timeline>
        <Text>
          Press <Kbd>B</Kbd> to run <Code>book</Code>.
        </Text>
        <Table data={{ head: ['Route', 'Adult'], body: FERRIES.map(({ route, adult }) => [route, adult]) }} />
      </AppShell.Main>
    </AppShell>
  );
}
